// From a start to its zero: the first rectangle, one variant of the paper's procedure, the verdict.
#include <fmt/core.h>

#include <algorithm>

#include "job/work.hpp"
#include "qzeros/job/encoding.hpp"
#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/continuation.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"

namespace qzeros {
namespace {

// The paper's first rectangle: rd = min(0.5, 0.365148·|za - iy|).
constexpr double kPaperLargest = 0.5;
constexpr double kPaperFactor = 0.365148;
constexpr double kSmallestRectangle = 1e-7;  // Of |z|; below it rounding spoils the angles.
constexpr double kOwnPart = 0.25;            // Of a path's clearance, for its rectangle.
constexpr double kFarthestLinear = 2;
constexpr double kSecondCaution = 4;

void begin_classical(const Shape& shape, const LocateTask& task, Record& record) {
  const Complex limit(task.family == Family::kEta ? 0.5 : 0, record.y);
  record.za = linear_approximation(shape, limit);
  // Also the paper's way needs the path, to tell whether za led to the right zero.
  Path path = follow_zero(shape, limit, record.za, task.caution);
  if (path.end == PathEnd::kLost)
    path = follow_zero(shape, limit, record.za, task.caution * kSecondCaution);
  if (path.end == PathEnd::kLeftStrip) {
    record.status = Status::kLeftStrip;
    record.note = "it passes the top of the strip on its way from the classical limit";
    return;
  }
  if (path.end == PathEnd::kLost) {
    record.note = fmt::format("its path from the classical limit was lost near {:.6g}{:+.6g}i",
                              path.k.real(), path.k.imag());
    return;
  }
  record.status = Status::kRetry;
  record.path_end = path.k;
  record.path_reach = kOwnPart * path.clearance;
  record.series_length = estimate_series_length(shape, path.k);
  record.state = {path.k, record.path_reach};
  if (task.method == StartMethod::kContinuation) return;
  record.state = {
      record.za, std::clamp(kPaperFactor * std::abs(record.za - limit),
                            std::min(kPaperLargest, kSmallestRectangle * record.y), kPaperLargest)};
  if (!(std::abs(record.za - path.k) < kFarthestLinear)) {
    record.status = Status::kUnresolved;
    record.note =
        fmt::format("za is {:.2g} from its zero, past other zeros; use --start continuation",
                    std::abs(record.za - path.k));
  }
}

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

Record record_of(const Root& root) {
  Record record;
  record.status = Status::kFound;
  record.grade = root.cluster ? Grade::kCluster : Grade::kVeryGood;
  record.order = root.order;
  record.z = root.z;
  record.error = root.error;
  if (root.cluster)
    record.note = "a cluster that the function's accuracy cannot resolve; error is its radius";
  if (!root.steps.empty()) record.trace = encode(Trace{{}, root.steps});
  return record;
}

std::vector<Record> locate(const Target& target, const AnalyticFunction& f,
                           const LocateTask& task) {
  if (task.previous) {
    Record record = *task.previous;
    run_next_variant(f, task, record);
    return {record};
  }
  std::vector<double> ordinates;
  if (task.family == Family::kZeta)
    ordinates = zeta_ordinates(task.indices.first, task.indices.last);
  std::vector<Record> records(task.indices.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    Record& record = records[i];
    record.family = task.family;
    record.index = task.indices.first + static_cast<std::int64_t>(i);
    if (task.family == Family::kStart) {
      begin_given(f, task.points.at(i), record);
    } else {
      record.y = task.family == Family::kZeta ? ordinates.at(i) : eta_ordinate(record.index);
      begin_classical(target.shape(), task, record);
    }
    if (task.half_width > 0) record.state.half_width = task.half_width;
    if (record.status == Status::kRetry) run_next_variant(f, task, record);
  }
  return records;
}

}  // namespace qzeros
