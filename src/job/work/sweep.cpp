// From the starts at a sweep's first value to their rows at the others.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/number_text.hpp"
#include "formula/search/swept_formula.hpp"
#include "function/ball_arithmetic.hpp"
#include "job/work/work.hpp"
#include "solver/find/same_root.hpp"
#include "solver/follow/follow.hpp"

namespace qzeros {
namespace {

// To which a crossing is told from a near miss. The cost grows like the cube of the digits.
constexpr int kLeastCrossingDigits = 40;
constexpr int kMostCrossingDigits = 200;

class Sweep {
 public:
  Sweep(Target target, SweepStart sweep)
      : target_(std::move(target)),
        sweep_(std::move(sweep)),
        formula_(target_.formula, target_.parameters, sweep_.name),
        digits_(std::clamp(sweep_.digits, kLeastCrossingDigits, kMostCrossingDigits)) {}

  std::unique_ptr<Problem> problem_at(const std::string& value) const {
    Target target = target_;
    target.parameters[sweep_.name] = value;
    return make_problem(target);
  }

  /// For each value, what becomes of the root that a start has at the first.
  std::vector<Record> follow(Record start) const {
    const Root root{start.z, start.error, start.order, false, {}};
    // The rectangles were those of another function.
    start.trace.clear();
    start.variant = 0;
    start.z = {kNaN, kNaN};
    start.error = start.error_tenth = start.value_ratio = kNaN;
    if (start.status != Status::kFound) start.note = "at the first value, " + start.note;
    std::vector<Record> records(sweep_.values.size(), start);
    if (start.status != Status::kFound) return records;

    // A root that is multiple within one factor is a simple root of a derivative, as long as it
    // stays multiple. That is checked at each value, but not between them.
    const int inner =
        root.order / multiplicity_at(root.z, root.error, sweep_.first).value_or(root.order);
    SweptFormula f = formula_;
    for (int i = 1; i < std::min(inner, kHighestDerivative); ++i) f = f.derivative();
    auto paths = follow_root(f, sweep_.first, root.z, root.error, sweep_.values, digits_);
    const auto lost = [](const FollowedRoot& x) { return x.fate == FollowedRoot::Fate::kLost; };
    if (const auto whole =
            std::ranges::any_of(paths, lost) ? f.over_constant_divisors() : std::nullopt) {
      const auto again =
          follow_root(*whole, sweep_.first, root.z, root.error, sweep_.values, digits_);
      for (std::size_t i = 0; i < paths.size(); ++i) {
        if (lost(paths[i])) paths[i] = again[i];
      }
    }
    for (std::size_t i = 0; i < records.size(); ++i) {
      if (inner > 1) paths[i].first_unproved = to_double(sweep_.first);
      finish(paths[i], sweep_.values[i], inner > 1 ? root.order : 0, records[i]);
    }
    return records;
  }

 private:
  std::optional<int> multiplicity_at(Complex z, double error, const std::string& value) const {
    return formula_.multiplicity_at(widened(to_ball(z), to_bound(2 * error)),
                                    to_ball(value, "0", 256));
  }

  void finish(const FollowedRoot& path, const std::string& value, int least_order,
              Record& record) const {
    record.status = Status::kUnresolved;
    if (path.fate == FollowedRoot::Fate::kLost) {
      record.note = fmt::format(
          "it was lost near {} at {} = {:.8g}, where it meets another root, a cut or a "
          "singularity, or winds too fast",
          spell(path.z), sweep_.name, path.lost_at);
      return;
    }
    const bool plain = path.fate == FollowedRoot::Fate::kArrived && std::isnan(path.first_unproved);
    const auto order = plain ? multiplicity_at(path.z, path.error, value) : std::nullopt;
    const auto root = order ? Root{path.z, path.error, *order, false, {}}
                            : zero_near(*problem_at(value), path.z, 2 * path.error);
    if (!root || root->order < least_order || !same_root(*root, path)) {
      record.note =
          "its path ended at " + spell(path.z) + ", but a search finds no such zero there";
      return;
    }
    take_root(*root, record);
    if (!std::isnan(path.first_crossing)) {
      add_note(record, fmt::format("its path meets another at {} = {:.8g}, to {} digits, and keeps "
                                   "to the smooth branch of that crossing",
                                   sweep_.name, path.first_crossing, digits_));
    }
    if (!std::isnan(path.first_unproved)) {
      add_note(record, fmt::format("its path is numerical: from {} = {:.8g} on, balls could not "
                                   "show that it keeps apart from other roots",
                                   sweep_.name, path.first_unproved));
    }
  }

  static void add_note(Record& record, const std::string& text) {
    record.note += (record.note.empty() ? "" : "; ") + text;
  }

  Target target_;
  SweepStart sweep_;
  SweptFormula formula_;
  int digits_;
};

}  // namespace

std::vector<Record> locate_swept(const Target& target, LocateTask task) {
  SweepStart sweep = std::exchange(task.sweep, {});
  if (sweep.values.empty()) sweep.values = {target.parameters.at(sweep.name)};
  const Sweep follower(target, sweep);
  const auto at_first = follower.problem_at(sweep.first);
  std::vector<Record> starts = locate(target, *at_first, task);
  std::vector<Record> records(starts.size() * sweep.values.size());
  for (std::size_t i = 0; i < starts.size(); ++i) {
    while (starts[i].status == Status::kRetry) {
      task.previous = starts[i];
      starts[i] = locate(target, *at_first, task).at(0);
    }
    std::vector<Record> followed = follower.follow(starts[i]);
    for (std::size_t j = 0; j < followed.size(); ++j)
      records[j * starts.size() + i] = std::move(followed[j]);
  }
  return records;
}

}  // namespace qzeros
