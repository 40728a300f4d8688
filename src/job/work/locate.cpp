// From a start to its zero: the first rectangle, one variant of the paper's procedure, the verdict.
#include <fmt/core.h>

#include <algorithm>

#include "job/work/work.hpp"
#include "qzeros/job/encoding.hpp"

namespace qzeros {
namespace {

/// A multiple zero never makes a good rectangle, but the finder can tell it from several.
bool take_multiple_zero(const AnalyticFunction& f, const Trace& trace, Record& record) {
  const auto last = std::find_if(trace.integrations.rbegin(), trace.integrations.rend(),
                                 [](const Integration& step) { return step.integral.zeros > 1; });
  if (last == trace.integrations.rend()) return false;
  const Findings found =
      search_box(f, Box::around(last->centre, last->half_width, last->half_width / 2));
  if (found.roots.size() != 1 || !found.unresolved.empty()) return false;
  const Record root = record_of(found.roots[0]);
  std::tie(record.status, record.grade, record.order, record.z, record.error, record.note) =
      std::tie(root.status, root.grade, root.order, root.z, root.error, root.note);
  return true;
}

std::string failure_note(const Trace& trace, const VariantOutcome& outcome) {
  if (outcome.obstruction.obstacle != Obstacle::kNone) return outcome.obstruction.describe();
  const std::int32_t zeros = trace.integrations.back().integral.zeros;
  if (zeros != 1) return fmt::format("the last rectangle has the winding number {}, not 1", zeros);
  return "no integration was very good; allow more --variants";
}

void run_next_variant(const AnalyticFunction& f, const LocateTask& task, Record& record) {
  Trace trace = decode_trace(record.trace);
  // A rectangle that kept growing would leave the strip.
  if (record.variant > 0 && record.family != Family::kStart)
    record.state.half_width = std::min(record.state.half_width, kPaperLargest);
  const VariantOutcome outcome =
      run_variant(f, task.procedure, ++record.variant, record.state, trace);
  record.trace = encode(trace);
  if (outcome.grade >= record.grade)
    std::tie(record.grade, record.z, record.error) =
        std::tie(outcome.grade, outcome.z, outcome.error);

  if (outcome.grade == Grade::kVeryGood) {
    record.error_tenth = trace.integrations.back().error_tenth;
    record.value_ratio =
        std::exp(trace.newton.back().log_abs - f.sample(trace.integrations[0].anchor).log_abs());
    const bool strayed = std::abs(record.z - record.path_end) > record.path_reach;
    record.status = strayed ? Status::kUnresolved : Status::kFound;
    if (strayed) {
      record.note = fmt::format("the start led to another zero; its own is near {:.6g}{:+.6g}i",
                                record.path_end.real(), record.path_end.imag());
    }
  } else if (record.variant >= task.variants &&
             !(record.family == Family::kStart && take_multiple_zero(f, trace, record))) {
    record.status = Status::kUnresolved;
    record.note = failure_note(trace, outcome);
  }
}

}  // namespace

std::vector<Record> locate(const Problem& problem, const LocateTask& task) {
  const AnalyticFunction& f =
      task.method == StartMethod::kLinear ? problem.exact() : problem.quick();
  if (task.previous) {
    Record record = *task.previous;
    run_next_variant(f, task, record);
    return {record};
  }
  std::vector<Record> records = problem.begin(task);
  std::int64_t index = task.indices.first;
  for (Record& record : records) {
    record.family = task.family;
    record.index = index++;
    if (task.half_width > 0) record.state.half_width = task.half_width;
    if (record.status == Status::kRetry) run_next_variant(f, task, record);
  }
  return records;
}

}  // namespace qzeros
