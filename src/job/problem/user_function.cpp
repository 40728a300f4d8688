#include "job/problem/user_function.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "job/input/option_values.hpp"
#include "job/input/round_region.hpp"
#include "job/points/point_file.hpp"
#include "job/problem/kinds.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/job/text_file.hpp"
#include "solver/find/region.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

// Enough tasks for the cores of a node, while their shared edges cost little.
constexpr int kTiles = 16;
constexpr double kCountSteps = 16;  // At least, on the longer side of a tile.
constexpr double kWidestRectangle = 1e100;
// Of its half length: a line that must be counted is widened to a box.
constexpr double kLinePadding = 0.01;
// So that the proof of a count has about as many tasks as the search.
constexpr double kPiecesPerSide = 4;
constexpr double kThinnestProof = 1e-12;  // Of its distance from 0; options allow no box so small.
constexpr std::size_t kLongestLabel = 70;

class GivenStarts final : public Starts {
 public:
  explicit GivenStarts(const Job& job) : job_(job) {}

  std::vector<Batch> first_batches() override {
    std::vector<Batch> batches;
    cut_batches(job_, Family::kStart, {1, std::ssize(job_.starts)},
                batch_size(job_, static_cast<double>(job_.starts.size())), batches);
    return batches;
  }
  std::vector<Complex> points_of(const Batch& batch) const override {
    return {job_.starts.begin() + batch.indices.first - 1,
            job_.starts.begin() + batch.indices.last};
  }
  bool empty() const override { return job_.starts.empty(); }

 private:
  const Job& job_;
};

/// A Newton step tells how far the zero is, whatever the function's scale.
void begin_given(const AnalyticFunction& f, Complex start, Record& record) {
  const Sample s = f.sample(start);
  const double size = std::abs(start) > 0 ? std::abs(start) : 1;
  const double largest = std::max(kPaperLargest, size / 4);
  const double distance = s.value == 0.0 ? 0 : std::abs(s.value / s.derivative);
  record.status = Status::kRetry;
  record.za = start;
  record.state = {start, std::isfinite(distance)
                             ? std::clamp(4 * distance, kSmallestRectangle * size, largest)
                             : largest};
}

Box box_of(const Job& job) { return {job.re->low, job.re->high, job.im->low, job.im->high}; }

std::string label_of(const std::string& formula) {
  std::string text =
      formula.size() > kLongestLabel ? formula.substr(0, kLongestLabel) + "..." : formula;
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

}  // namespace

Findings without_known(Findings all, const SearchTask& task) {
  const Region region{task.box, task.sector};
  Findings fresh{{}, std::move(all.unresolved)};
  std::erase_if(fresh.unresolved,
                [&](const Unresolved& part) { return !region.may_meet(part.box); });
  std::vector<Root> known = task.known;
  for (const Root& root : all.roots) {
    // The known roots may be the parts of this cluster.
    const auto within = [&](const Root& other) {
      return other.order * root.order > 0 && same_root(other, root);
    };
    int order = 0;
    for (const Root& other : known) order += within(other) ? other.order : 0;
    if (order == root.order) {
      std::erase_if(known, within);
    } else if (!task.sector || region.reaches(root.z, root.error)) {
      fresh.roots.push_back(root);
    }
  }
  // What is left of the known roots is not what the search found there.
  for (const Root& root : known) {
    if (fresh.unresolved.empty() &&
        std::min(depth_in(task.box, root.z), region.depth(root.z)) > kErrorMargin * root.error)
      fresh.unresolved.push_back({Box::around(root.z, 0, 0), {Obstacle::kMiscount, root.z}});
  }
  return fresh;
}

UserFunctionProblem::UserFunctionProblem(const Target& target, Surveying surveying)
    : Problem({.label = label_of(target.formula),
               .surveying = surveying,
               .widest_rectangle = kWidestRectangle}),
      target_(target) {}

std::unique_ptr<Starts> UserFunctionProblem::starts(const Job& job) const {
  return std::make_unique<GivenStarts>(job);
}

Census UserFunctionProblem::census(const Job& job) const {
  Box box = box_of(job);
  // Only a closed search can take a line as it is.
  if (facts().surveying == Surveying::kCounted && (box.width() == 0 || box.height() == 0)) {
    const double pad = box.half_diagonal() * kLinePadding;
    box =
        Box::around(box.centre(), std::max(pad, box.width() / 2), std::max(pad, box.height() / 2));
  }
  return Census::tiling(box, facts().surveying == Surveying::kWhole ? 1 : kTiles);
}

Box UserFunctionProblem::listed_region(const Job& job, const Census& /*census*/,
                                       bool /*settled*/) const {
  return box_of(job);
}

Estimate UserFunctionProblem::estimate(const Job& job) const {
  Estimate estimate;
  estimate.zeros = job.has_census() ? kNaN : static_cast<double>(job.starts.size());
  estimate.core_seconds = kNaN;
  estimate.file_bytes = kFileBytesPerZero * static_cast<double>(job.starts.size());
  return estimate;
}

std::vector<Record> AnalyticProblem::begin(const LocateTask& task) const {
  std::vector<Record> records(task.indices.size());
  for (std::size_t i = 0; i < records.size(); ++i)
    begin_given(exact(), task.points.at(i), records[i]);
  return records;
}

PointValue AnalyticProblem::value_at(const DecimalPoint& point, const ValueOptions& options) const {
  if (options.digits == 0) {
    const Sample sample = exact().sample(to_complex(point));
    const double error = total_error(sample, to_complex(point));
    if (error <= options.tolerance) return value_of_sample(sample, error, "formula");
  }
  return value_by_balls(balls(), point, options.digits, "formula");
}

double AnalyticProblem::census_step(const Box& box) const {
  return std::max(box.width(), box.height()) / kCountSteps;
}

bool AnalyticProblem::can_count(const Box& box) const {
  const double size = size_of(box.centre()) + box.half_diagonal();
  return size < 4 * kWidestRectangle && box.half_diagonal() > kThinnestProof * size;
}

double AnalyticProblem::edge_piece(const Box& box, bool /*horizontal*/) const {
  return std::max(box.width(), box.height()) / kPiecesPerSide;
}

Target read_user_function_options(const Settings& settings, Job& job) {
  forbid(settings, options_with(kOfZeta),
         "belongs to the sharp q-zeta and cannot be combined with --function; a formula's "
         "constants are set with --param");
  if (const auto* command = value_of(settings, "command")) {
    forbid(settings, {"function", "param"}, "cannot be combined with --command");
    if (trim(*command).empty()) reject("command", *command, "must name a program");
    job.formula = std::string(kCommandPrefix) + *command;
    job.resolved["command"] = {*command};
  } else {
    job.formula = *value_of(settings, "function");
    if (std::holds_alternative<CommandKind>(kind_of(job)))
      reject("function", job.formula, "a program is given with --command");
    if (std::holds_alternative<PulseKind>(kind_of(job)))
      reject("function", job.formula, "a pulse is given with --pulse");
    job.resolved["function"] = {job.formula};
  }
  read_round_region(settings, job);
  if (settings.contains("param")) {
    job.parameters = parse_parameters(settings.at("param"));
    job.warnings = repeated_parameters(settings.at("param"));
  }
  for (const auto& [name, value] : job.parameters)
    job.resolved["param"].push_back(fmt::format("{}={}", name, value));

  if (const auto* text = value_of(settings, "sweep")) {
    job.sweep_values = parse_sweep_values(*text);
    job.sweep_name = trim(std::string_view(*text).substr(0, text->find('=')));
    if (text->find('=') == std::string::npos || job.sweep_name.empty() || job.sweep_name[0] == '-')
      reject("sweep", *text, "must begin with the parameter's name, as in k=0.5:0.2:7");
    if (job.parameters.contains(job.sweep_name)) {
      job.warnings.push_back(
          fmt::format("--param {0}={1} has no effect: --sweep gives the values of {0}",
                      job.sweep_name, job.parameters.at(job.sweep_name)));
    }
    job.resolved["sweep"] = {
        fmt::format("{}={}", job.sweep_name, fmt::join(job.sweep_values, ","))};
  }
  if (job.re && job.im && box_of(job).half_diagonal() == 0)
    throw InputError("--re and --im: the box is one point; for a zero near it, use --start-points");
  if (const auto* file = value_of(settings, "starts")) {
    forbid(settings, {"start-points"}, "cannot be combined with --starts");
    for (const PointRow& row : read_point_file(*file, Content::kPoints, job.warnings))
      job.starts.push_back(to_complex(row.point));
  } else if (settings.contains("start-points")) {
    for (const std::string& text : settings.at("start-points"))
      job.starts.push_back(parse_complex("start-points", text));
  }
  for (const Complex z : job.starts) job.resolved["start-points"].push_back(spell_exactly(z));
  read_value_options(settings, job);
  if (job.re.has_value() != job.im.has_value() || (!job.re && job.starts.empty())) {
    throw InputError(
        "--function needs a box (both --re and --im), a --disc, an --annulus or --starts");
  }
  return job.target(0);
}

}  // namespace qzeros
