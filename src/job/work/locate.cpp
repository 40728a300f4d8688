// From a start to its zero: the first rectangle, one variant of the paper's procedure, the verdict.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/number_text.hpp"
#include "formula/search/root_derivatives.hpp"
#include "job/work/work.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/encoding.hpp"
#include "solver/find/newton_loop.hpp"
#include "solver/paper/local_model.hpp"

namespace qzeros {
namespace {

constexpr int kMostFallbackSteps =
    200;  // Towards a multiple zero each step gains only a bit or less.
constexpr int kHighestMultiplicity = 1000;  // A rectangle with more zeros is not worth a search.
constexpr double kFallbackBox = 1e-9;       // Of |z|: the least box that is searched round a point.

/// A multiple zero never makes a good rectangle, but the finder can tell it from several.
std::optional<Root> multiple_zero(const Evaluators& problem, const Trace& trace) {
  const auto last = std::find_if(trace.integrations.rbegin(), trace.integrations.rend(),
                                 [](const Integration& step) { return step.integral.zeros > 1; });
  if (last == trace.integrations.rend()) return std::nullopt;
  if (last->integral.zeros > kHighestMultiplicity) return std::nullopt;
  const Findings found =
      problem.search({Box::around(last->centre, last->half_width, last->half_width / 2), {}, true})
          .findings;
  if (found.roots.size() != 1 || !found.unresolved.empty()) return std::nullopt;
  return found.roots[0];
}

/// Newton steps, each halved until |f| falls if they are `damped`; then a search where they end.
std::optional<Root> newton_fallback(const Evaluators& problem, Complex start, bool damped) {
  const NewtonRun run =
      run_newton(problem.exact(), start,
                 {.most_steps = kMostFallbackSteps, .short_part = kFallbackBox, .damped = damped});
  if (run.end == NewtonEnd::kFailed) return std::nullopt;
  const Complex z = run.z;
  const double length = std::abs(run.iterates.back().step);
  // Steps that stall at a cut are short, and those that run away are not.
  if (length > std::abs(z) / 4 && length > 1e-50) return std::nullopt;
  return zero_near(problem, z, 32 * length < std::abs(z) ? 32 * length : 4 * length);
}

bool take_fallback(const Evaluators& problem, const Trace& trace, Record& record) {
  auto root = multiple_zero(problem, trace);
  for (const bool damped : {true, false}) {
    if (!root) root = newton_fallback(problem, record.za, damped);
  }
  if (root) take_root(*root, record);
  return root.has_value();
}

/// A pole beside a multiple zero makes it look simple from afar.
void look_closer(const Evaluators& problem, Record& record) {
  const auto root = zero_near(problem, record.z, 1024 * record.error);
  if (!root) {
    record.status = Status::kUnresolved;
    record.note = "the steps ended at " + spell(record.z) + ", but a search finds no zero there";
  } else if (root->order != 1 || std::abs(root->z - record.z) > record.error) {
    take_root(*root, record);
  } else {
    record.derivative = root->derivative;
  }
}

std::string failure_note(const Trace& trace, const VariantOutcome& outcome) {
  if (outcome.obstruction.obstacle != Obstacle::kNone) return outcome.obstruction.describe();
  const std::int32_t zeros = trace.integrations.back().integral.zeros;
  if (zeros != 1) return fmt::format("the last rectangle has the winding number {}, not 1", zeros);
  return "no integration was very good; allow more --variants";
}

/// For a point at a zero. Beside a second one, f' changes by more than its size within their gap.
bool has_zero_beside(const AnalyticFunction& f, Complex z) {
  const Sample here = f.sample(z);
  const Sample beside = f.sample(z + kGapOfMeeting);
  const Complex slope = beside.derivative * std::exp(beside.log_scale - here.log_scale);
  return std::abs(slope - here.derivative) > 2 * std::abs(here.derivative);
}

/// The paper prints the angles of f/f(zn), plus π.
void take_angles_of_paper(const AnalyticFunction& f, Integration& step) {
  std::vector<Angle>& angles = step.integral.angles;
  if (angles.empty()) return;
  const double first = angles[0].value;
  const double shift =
      std::remainder(first + 4 * std::arg(f.sample(step.centre).value) + kPi, 2 * kPi) - first;
  for (Angle& angle : angles) angle.value += shift;
}

void run_next_variant(const Evaluators& problem, const LocateTask& task, Record& record) {
  const AnalyticFunction& f =
      task.method == StartMethod::kLinear ? problem.exact() : problem.quick();
  Trace trace = decode_trace(record.trace);
  // A rectangle that kept growing would leave the strip.
  if (record.variant > 0 && record.family != Family::kStart)
    record.state.half_width = std::min(record.state.half_width, kPaperLargest);
  // The end of a path is so near its zero that all rectangles lie in the first, as a rule.
  const bool at_path_end = record.variant == 0 && record.state.anchor == record.path_end;
  const auto model =
      at_path_end ? LocalModel::fit(f, record.state.anchor, record.state.half_width) : std::nullopt;
  const double width = record.state.half_width;
  const auto stand_in = problem.model_in(Box::around(record.state.anchor, 2 * width, width));
  const AnalyticFunction& near = model ? *model : stand_in ? *stand_in : f;
  const VariantOutcome outcome =
      run_variant_on(near, f, task.procedure, ++record.variant, record.state, trace);
  for (Integration& step : trace.integrations) {
    if (task.method == StartMethod::kLinear && step.variant == record.variant)
      take_angles_of_paper(f, step);
  }
  if (outcome.grade >= record.grade)
    std::tie(record.grade, record.z, record.error) =
        std::tie(outcome.grade, outcome.z, outcome.error);

  if (outcome.grade == Grade::kVeryGood) {
    record.error_tenth = trace.integrations.back().error_tenth;
    record.value_ratio =
        std::exp(trace.newton.back().log_abs - near.sample(trace.integrations[0].anchor).log_abs());
    const bool strayed = std::abs(record.z - record.path_end) > record.path_reach;
    record.status = strayed ? Status::kUnresolved : Status::kFound;
    if (strayed) {
      record.note = fmt::format("the start led to another zero; its own is near {:.6g}{:+.6g}i",
                                record.path_end.real(), record.path_end.imag());
    }
    if (problem.hides_roots()) look_closer(problem, record);
  } else if (record.variant >= task.variants &&
             !(record.family == Family::kStart && take_fallback(problem, trace, record))) {
    record.status = Status::kUnresolved;
    record.note = failure_note(trace, outcome);
  }
  if (record.status == Status::kUnresolved && is_finite(record.path_end) &&
      has_zero_beside(problem.quick(), record.path_end))
    record.note = meeting_note(record.path_end);
  // The slope of ζ# would overflow, so only a user's start gets one.
  if (record.status == Status::kFound && record.family == Family::kStart &&
      !record.derivative.known())
    record.derivative = derivative_at(f, {record.z, record.error, record.order, false, {}});
  // The next variant goes on from the trace.
  record.trace = task.drop_traces && record.status != Status::kRetry ? "" : encode(trace);
}

/// Records that hold only a family and an index, for those points which get a proposal.
std::vector<Record> proposed_names(const ClassicalNames& problem,
                                   const std::vector<Complex>& points) {
  std::vector<Record> records;
  for (const Complex z : points) {
    const auto name = problem.propose_name(z);
    if (!name) continue;
    Record& record = records.emplace_back();
    std::tie(record.family, record.index) = std::tie(name->family, name->index);
  }
  return records;
}

}  // namespace

std::vector<Root> zeros_near(const Evaluators& problem, Complex z, double reach) {
  const double half = std::max({reach, kFallbackBox * std::abs(z), 1e-100});
  std::vector<Root> roots = problem.search({Box::around(z, half, half), {}, true}).findings.roots;
  std::erase_if(roots, [](const Root& root) { return root.order < 0; });
  return roots;
}

std::optional<Root> zero_near(const Evaluators& problem, Complex z, double reach) {
  const std::vector<Root> roots = zeros_near(problem, z, reach);
  if (roots.empty()) return std::nullopt;
  return std::ranges::min(roots, {}, [&](const Root& root) { return std::abs(root.z - z); });
}

std::vector<Record> locate(const Problem& problem, const LocateTask& task) {
  if (task.family == Family::kOther)
    return proposed_names(problem.part<ClassicalNames>(), task.points);
  if (task.previous) {
    Record record = *task.previous;
    run_next_variant(problem.part<Evaluators>(), task, record);
    return {record};
  }
  std::vector<Record> records = problem.begin(task);
  std::int64_t index = task.indices.first;
  for (Record& record : records) {
    record.family = task.family;
    record.index = index++;
    if (task.half_width > 0) record.state.half_width = task.half_width;
    if (record.status == Status::kRetry) run_next_variant(problem.part<Evaluators>(), task, record);
  }
  return records;
}

}  // namespace qzeros
