// What the tasks of ζ# cost: how many values each needs, times the cost of a value. The numbers of
// values are rough counts from runs, and bench/fit_costs.py shows how far whole jobs are from them.
#include <fmt/format.h>

#include <algorithm>

#include "job/problem/zeta/parts.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "zeta/saddle/classical_model.hpp"
#include "zeta/value_cost.hpp"

namespace qzeros {
namespace {

// With the local models, counted as the samples that they cost.
constexpr double kSamplesPerZero = 20;
constexpr double kLinearSamplesPerZero = 700;
constexpr double kFileBytesWithoutTraces = 130;
constexpr double kIndexBytesPerZero = 100;
constexpr double kFileBytesPerTarget = 3000;
constexpr double kLongestFallback = 60;  // Seconds for one value of the series.
constexpr int kHeightSamples = 16;
// A model of the contour form costs as much as so many of its values: for a cell, and for a step.
constexpr double kModelInValues = 4, kEdgeModelInValues = 4;
constexpr double kModelTangentSeconds = 1.5e-4;

double series_seconds(const Shape& shape, double y, double bits) {
  return seconds_by(kSeriesLaw, series_work(shape, y, bits));
}

/// Whether doubles serve the strip, and not the series.
bool is_quick(const Shape& shape) { return has_saddle_form(shape) && shape.strip_top() >= 7; }

double sample_seconds(const Shape& shape, double y) {
  if (!is_quick(shape)) return 3 * series_seconds(shape, y, 100);
  return seconds_by(kSaddleLaw, saddle_work(shape, y));
}

/// To find and name one zero in doubles.
double zero_seconds(const Shape& shape, double y, StartMethod method) {
  double samples = kSamplesPerZero;
  if (!is_quick(shape) || zeros_wander(shape) || y < kLowestModel) samples *= 3;
  if (method == StartMethod::kLinear) samples = kLinearSamplesPerZero;
  // Along the diagonal, values need multiple precision.
  const double beyond = y / (shape.a * shape.d);
  return samples * sample_seconds(shape, y) + (beyond > 2 ? 5e-5 * std::pow(beyond, 2.4) : 0);
}

double count_seconds(const Shape& shape, const Box& box) {
  const double far_left = std::max(0.0, -box.re_min) / (shape.strip_top() + 6);
  const double step = is_quick(shape) && !zeros_wander(shape) ? 1.2 : 0.4;
  return 2 * (box.width() + box.height()) / step * (1 + far_left) *
         sample_seconds(shape, box.im_max);
}

double precise_bits(double y, int digits, bool certify) {
  return std::max({60.0, digits * kBitsPerDigit, certify ? lost_bits(y) / 2.6 : 0});
}

double series_zero_seconds(const Shape& shape, double y, double wanted, bool certify) {
  const double bits = std::max({60.0, wanted, certify ? lost_bits(y) / 2.6 : 0});
  double seconds = (certify ? 6 : 2) * series_seconds(shape, y, bits);
  for (double step = bits; step > 90; step /= 1.62) seconds += series_seconds(shape, y, step);
  return seconds + series_seconds(shape, y, 60);
}

double contour_seconds(const Shape& shape, double y, double bits) {
  return seconds_by(kContourLaw, contour_work(shape, y, bits));
}

double contour_zero_seconds(const Shape& shape, double y, double bits) {
  double seconds = contour_seconds(shape, y, bits);
  for (double step = 80; step < bits; step *= 2) seconds += contour_seconds(shape, y, step);
  return seconds;
}

/// For `zeros` of one row of cells, or for one zero that is in none.
double refine_seconds(const Shape& shape, double y, int digits, bool certify, Method method,
                      double zeros) {
  const double bits = std::max(64.0, digits * kBitsPerDigit + 10);
  const double contour = contour_zero_seconds(shape, y, bits);
  if (shared_row(shape, y, digits, method) && std::isfinite(contour))
    return kModelInValues * contour_seconds(shape, y, bits) +
           zeros * kModelTangentSeconds * bits / 64;
  const double series = series_zero_seconds(shape, y, bits, certify);
  if (method == Method::kContour && std::isfinite(contour)) return zeros * contour;
  return zeros * (method == Method::kSeries ? series : std::min(series, contour));
}

/// These two are for a unit of length of an edge near the height y.
double series_edge_seconds(const Shape& shape, double y, bool horizontal) {
  // A polynomial needs about a point for each bit that cancels, and far out the series is long.
  const double beyond = y / (shape.a * shape.d);
  return (horizontal ? 4 : 0.5) * (lost_bits(y) + y * beyond + 30) * (1 + beyond * beyond / 4) *
         series_seconds(shape, y, 30);
}

double contour_edge_seconds(const Shape& shape, double y, bool horizontal) {
  // A model is short beside the strip, and very short in a strip that is only a few units high.
  const double top = shape.strip_top();
  double step = std::min((horizontal ? 1 : 4) * std::sqrt(y + 16), top * top / 60);
  // Where zeros wander, the pieces of an edge are short, and a model has more terms.
  if (zeros_wander(shape)) step = std::min(step, 1.5);
  return kEdgeModelInValues * contour_seconds(shape, y, 20) / step;
}

double edge_seconds(const Shape& shape, double y, bool horizontal, Method method) {
  const double series = series_edge_seconds(shape, y, horizontal);
  const double contour = contour_edge_seconds(shape, y, horizontal);
  if (method == Method::kContour && std::isfinite(contour)) return contour;
  return method == Method::kSeries ? series : std::min(series, contour);
}

double boundary_seconds(const Job& job, const Shape& shape, const Box& box) {
  double seconds = 0;
  for (const double y : {box.im_min, box.im_max})
    seconds += box.width() * edge_seconds(shape, y, true, job.method);
  const double step = box.height() / kHeightSamples;
  for (int i = 0; i < kHeightSamples; ++i)
    seconds += 2 * step * edge_seconds(shape, box.im_min + (i + 0.5) * step, false, job.method);
  return seconds;
}

/// Adds `count` zeros at about the height y, which are one of kHeightSamples such parts.
void add_zeros(const Job& job, const Shape& shape, double y, double count, Estimate& estimate) {
  const double all = count * kHeightSamples;
  double seconds = zero_seconds(shape, y, job.start);
  if (job.digits > 0 || job.certify) {
    const auto row = shared_row(shape, y, job.digits, job.method);
    const double together =
        std::max(1.0, !row ? 0
                           : std::min(all, estimate_zeros_below(shape, row->high) -
                                               estimate_zeros_below(shape, row->low)));
    seconds += refine_seconds(shape, y, job.digits, job.certify, job.method, together) / together;
    const double bits =
        precise_bits(job.method == Method::kSeries ? y : 0, job.digits, job.certify);
    estimate.file_bytes +=
        count * (2.0 * job.digits + (job.certify ? 2 * bits / kBitsPerDigit : 0) + 100);
    estimate.worker_bytes =
        std::max(estimate.worker_bytes,
                 4096 * (lost_bits(job.method == Method::kSeries ? y : 0) + bits) / 2);
  }
  estimate.zeros += count;
  estimate.core_seconds += count * seconds;
}

}  // namespace

bool contour_is_cheaper(const Shape& shape, double y, double bits, Purpose purpose) {
  if (purpose == Purpose::kValue)
    return contour_seconds(shape, y, bits) < series_seconds(shape, y, bits);
  return contour_zero_seconds(shape, y, bits) <
         series_zero_seconds(shape, y, bits, purpose == Purpose::kCertificate);
}

bool series_is_affordable(const Shape& shape, double y) {
  return series_seconds(shape, y, 60) < kLongestFallback;
}

bool series_walks_faster(const Shape& shape, const ProofTask& task) {
  // The series is judged at its worst end, since it slows down steeply with the height.
  const double y = std::max(task.from.imag(), task.to.imag());
  const double contour =
      contour_edge_seconds(shape, std::min(task.from.imag(), task.to.imag()), true);
  return series_edge_seconds(shape, y, true) < contour;
}

// A piece should take seconds at most.
double zeta_edge_piece(const Shape& shape, const Box& box, bool horizontal) {
  if (zeros_wander(shape) || !has_saddle_form(shape)) return horizontal ? 4 : 8;
  // A side on the critical line passes close to every zero, and so is far slower.
  const bool among_zeros = std::min(std::abs(box.re_min), std::abs(box.re_max)) < 1;
  return std::max(16.0, (horizontal || among_zeros ? 2 : 16) * std::sqrt(box.im_max));
}

double zeta_task_seconds(const Shape& shape, const Task& task) {
  if (const auto* locate = std::get_if<LocateTask>(&task.work)) {
    // A limit far above the strip leaves it soon, or comes down by quick values.
    const double y = locate->family == Family::kOther
                         ? locate->points.back().imag()
                         : ordinate_near(shape.cutoff, locate->family, locate->indices.last);
    return static_cast<double>(locate->indices.size()) *
           zero_seconds(shape, std::min(y, 2 * shape.strip_top()), locate->method);
  }
  if (const auto* count = std::get_if<CountTask>(&task.work))
    return count_seconds(shape, count->box);
  if (const auto* refine = std::get_if<RefineTask>(&task.work)) {
    return refine_seconds(shape, refine->z.imag(), refine->digits, refine->certify, refine->method,
                          static_cast<double>(1 + refine->more.size()));
  }
  if (const auto* part = std::get_if<ProofTask>(&task.work)) {
    if (part->factor == ProofTask::kInterior) return 0;
    return std::abs(part->to - part->from) * edge_seconds(shape, (part->from + part->to).imag() / 2,
                                                          part->from.imag() == part->to.imag(),
                                                          part->method);
  }
  return kUnknownSeconds;
}

Estimate estimate_zeta_job(const Job& job, const Shape& shape) {
  Estimate estimate;
  for (const IndexRange range : job.zeros) {
    const std::int64_t parts = std::min<std::int64_t>(range.size(), kHeightSamples);
    for (std::int64_t i = 0; i < parts; ++i) {
      const double y = ordinate_near(shape.cutoff, job.family,
                                     range.first + range.size() * (2 * i + 1) / (2 * parts));
      add_zeros(job, shape, y, static_cast<double>(range.size()) / static_cast<double>(parts),
                estimate);
    }
  }
  if (job.zeros.empty()) {
    const Interval heights = census_heights(shape, job.im);
    const auto below = [&](double y) {
      return estimate_zeros_below(shape, y) -
             (job.has_census() || !shape.cutoff.is_plus() ? 0 : y / eta_ordinate(1));
    };
    const double step = (heights.high - heights.low) / kHeightSamples;
    for (int i = 0; i < kHeightSamples; ++i) {
      const double y = heights.low + i * step;
      add_zeros(job, shape, y + step / 2, below(y + step) - below(y), estimate);
    }
    estimate.zeros = std::max(0.0, estimate.zeros);
  }
  if (job.has_census()) {
    const Census census = strip_census(shape, job.re, job.im);
    for (const Box& box : census.boxes()) estimate.core_seconds += count_seconds(shape, box);
    Box region = census.region();
    // Where zeros crowd along the diagonal, the census will widen past its end.
    if (!job.re && region.im_max > 2 * shape.a * shape.d)
      region.re_max = std::max(region.re_max, 1.2 * region.im_max);
    if (job.prove) estimate.core_seconds += boundary_seconds(job, shape, region);
  }
  estimate.master_bytes = kIndexBytesPerZero * estimate.zeros;
  estimate.file_bytes +=
      kFileBytesPerTarget +
      (job.traces ? kFileBytesPerZero : kFileBytesWithoutTraces) * estimate.zeros;
  return estimate;
}

void check_series_length(const Job& job, const Target& highest) {
  if (job.digits == 0 && !job.certify) return;
  const Shape shape = highest.shape();
  double y = census_heights(shape, job.im).high;
  if (!job.zeros.empty()) y = ordinate_near(shape.cutoff, job.family, job.zeros.back().last);
  const double terms = estimate_series_length(shape, {0, y}) * std::sqrt(shape.a / shape.d);
  const bool by_contour = job.method != Method::kSeries &&
                          std::isfinite(contour_seconds(shape, y, job.digits * kBitsPerDigit));
  if (by_contour || terms < kMostSeriesTerms / 2.0) return;
  throw InputError(
      fmt::format("these digits or proofs need the series, which for {} has about {:.2g} terms; "
                  "the limit is {:.2g}",
                  highest.describe(), terms, kMostSeriesTerms / 2.0));
}

}  // namespace qzeros
