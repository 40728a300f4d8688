// From the starts at a sweep's first value to their rows at the others.
#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "base/number_text.hpp"
#include "formula/search/root_derivatives.hpp"
#include "job/work/work.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

// To which a crossing is told from a near miss. The cost grows like the cube of the digits.
constexpr int kLeastCrossingDigits = 40;
constexpr int kMostCrossingDigits = 200;

void add_note(Record& record, const std::string& text) {
  record.note += (record.note.empty() ? "" : "; ") + text;
}

/// `at_value` makes the problem at the value that the path has reached.
void finish(const FollowedRoot& path, const SweepStart& sweep, bool refined,
            const std::function<std::unique_ptr<Problem>()>& at_value, Record& record) {
  record.status = Status::kUnresolved;
  if (path.fate == FollowedRoot::Fate::kLost) {
    record.note = fmt::format(
        "it was lost near {} at {} = {:.8g}, where it meets another root, a cut or a singularity, "
        "or moves too fast",
        spell(path.z), sweep.name, path.lost_at);
    return;
  }
  std::vector<Root> near{{path.z, path.error, path.order, false, {}, false, path.derivative}};
  if (path.order == 0) near = zeros_near(at_value()->part<Evaluators>(), path.z, 2 * path.error);
  std::erase_if(near, [&](const Root& x) { return !same_root(x, path); });
  if (near.size() > 1 || (path.crowded && refined)) {
    record.note =
        "its path ends at " + spell(path.z) + ", too near another root to tell which is its own";
    return;
  }
  if (near.empty()) {
    record.note = "its path ended at " + spell(path.z) + ", but a search finds no zero there";
    return;
  }
  take_root(near[0], record);
  record.path =
      path.proved && record.grade != Grade::kCluster ? PathKind::kProved : PathKind::kNumerical;
  if (!std::isnan(path.first_crossing)) {
    add_note(record, fmt::format("its path meets another at {} = {:.8g}, to {} digits, and keeps "
                                 "to the smooth branch of that crossing",
                                 sweep.name, path.first_crossing, sweep.digits));
  }
  if (!std::isnan(path.first_unproved)) {
    add_note(record, fmt::format("its path is numerical: from {} = {:.8g} on, it is not proved to "
                                 "keep apart from other roots",
                                 sweep.name, path.first_unproved));
  }
}

/// What a start's record keeps at the other values. Its rectangles were those of another function.
Record without_root(Record start) {
  start.trace.clear();
  start.variant = 0;
  start.derivative = {};
  start.z = {kNaN, kNaN};
  start.error = start.error_tenth = start.value_ratio = kNaN;
  if (start.status != Status::kFound) start.note = "at the first value, " + start.note;
  return start;
}

}  // namespace

std::vector<Record> locate_swept(const Target& target, LocateTask task, OwnCode code) {
  SweepStart sweep = std::exchange(task.sweep, {});
  if (sweep.values.empty()) sweep.values = {target.parameters.at(sweep.name)};
  const bool refined = sweep.digits > 0;
  sweep.digits = std::clamp(sweep.digits, kLeastCrossingDigits, kMostCrossingDigits);
  const auto problem_at = [&](const std::string& value) {
    Target there = target;
    there.parameters[sweep.name] = value;
    return make_problem(there, code);
  };
  const auto at_first = problem_at(sweep.first);
  std::vector<Record> starts = locate(*at_first, task);
  std::vector<Record> records(starts.size() * sweep.values.size());
  for (std::size_t i = 0; i < starts.size(); ++i) {
    Record& start = starts[i];
    while (start.status == Status::kRetry) {
      task.previous = start;
      start = locate(*at_first, task).at(0);
    }
    std::vector<FollowedRoot> paths;
    if (start.status == Status::kFound)
      paths = at_first->part<Following>().follow(
          {start.z, start.error, start.order, false, {}, false, start.derivative}, sweep,
          task.values.value_or(ValueRules{}));
    for (std::size_t j = 0; j < sweep.values.size(); ++j) {
      Record& record = records[j * starts.size() + i] = without_root(start);
      if (!paths.empty())
        finish(
            paths[j], sweep, refined, [&] { return problem_at(sweep.values[j]); }, record);
    }
  }
  // A function that gives only values has had its derivatives measured on the way.
  for (std::size_t j = 0; j < sweep.values.size() && !task.values; ++j) {
    const auto there = problem_at(sweep.values[j]);
    for (Record& r : std::span(records).subspan(j * starts.size(), starts.size())) {
      if (r.status == Status::kFound && !r.derivative.known())
        r.derivative =
            derivative_at(there->part<Evaluators>().exact(), {r.z, r.error, r.order, false, {}});
    }
  }
  return records;
}

}  // namespace qzeros
