// What the tasks of ζ# cost.
#include <fmt/format.h>

#include <algorithm>

#include "job/problem/zeta/parts.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/saddle.hpp"

namespace qzeros {
namespace {

constexpr double kSamplesPerZero = 130;
constexpr double kIndexBytesPerZero = 100;
constexpr double kFileBytesPerTarget = 3000;
constexpr int kHeightSamples = 16;

double lost_bits(double y) { return kPi * y / (2 * std::numbers::ln2); }

double series_seconds(const Shape& shape, double y, double bits) {
  const double length = estimate_series_length(shape, {0, y});
  const double terms = std::sqrt((length * length + 2.8 * bits) * shape.a / shape.d) + 10;
  return terms * (2.2e-6 + 2e-5 * std::pow((lost_bits(y) + bits) / 2300, 1.7));
}

double sample_seconds(const Shape& shape, double y) {
  if (!has_saddle_form(shape) || shape.strip_top() < 12) return 2 * series_seconds(shape, y, 100);
  const double usual = 1.6e-6 + 3.5e-8 * std::sqrt(y);
  return zeros_wander(shape)
             ? 30 * usual * (1 + std::pow(shape.strip_top() / (shape.a * shape.d), 0.5))
             : usual;
}

double precise_bits(double y, int digits, bool certify) {
  return std::max({60.0, digits * kBitsPerDigit, certify ? lost_bits(y) / 2.6 : 0});
}

double refine_seconds(const Shape& shape, double y, int digits, bool certify) {
  const double bits = precise_bits(y, digits, certify);
  double seconds = (certify ? 6 : 2) * series_seconds(shape, y, bits);
  for (double step = bits; step > 90; step /= 1.62) seconds += series_seconds(shape, y, step);
  return seconds + series_seconds(shape, y, 60);
}

/// Adds `count` zeros at about the height y.
void add_zeros(const Job& job, const Shape& shape, double y, double count, Estimate& estimate) {
  double seconds =
      kSamplesPerZero * sample_seconds(shape, y) * (job.start == StartMethod::kLinear ? 5 : 1);
  if (job.digits > 0 || job.certify) {
    seconds += refine_seconds(shape, y, job.digits, job.certify);
    const double bits = precise_bits(y, job.digits, job.certify);
    estimate.file_bytes +=
        count * (2.0 * job.digits + (job.certify ? 2 * bits / kBitsPerDigit : 0) + 100);
    estimate.worker_bytes = std::max(estimate.worker_bytes, 4096 * (lost_bits(y) + bits) / 2);
  }
  estimate.zeros += count;
  estimate.core_seconds += count * seconds;
}

}  // namespace

double zeta_task_seconds(const Shape& shape, const Task& task) {
  if (const auto* locate = std::get_if<LocateTask>(&task.work)) {
    const double each = kSamplesPerZero *
                        sample_seconds(shape, ordinate_near(locate->family, locate->indices.last));
    return static_cast<double>(locate->indices.size()) * each *
           (locate->method == StartMethod::kLinear ? 5 : 1);
  }
  if (const auto* count = std::get_if<CountTask>(&task.work)) {
    return (count->box.width() + count->box.height()) * sample_seconds(shape, count->box.im_max);
  }
  if (const auto* refine = std::get_if<RefineTask>(&task.work)) {
    return refine_seconds(shape, refine->z.imag(), refine->digits, refine->certify);
  }
  return kUnknownSeconds;
}

Estimate estimate_zeta_job(const Job& job, const Shape& shape) {
  Estimate estimate;
  for (const IndexRange range : job.zeros) {
    const std::int64_t parts = std::min<std::int64_t>(range.size(), kHeightSamples);
    for (std::int64_t i = 0; i < parts; ++i) {
      const double y =
          ordinate_near(job.family, range.first + range.size() * (2 * i + 1) / (2 * parts));
      add_zeros(job, shape, y, static_cast<double>(range.size()) / static_cast<double>(parts),
                estimate);
    }
  }
  if (job.zeros.empty()) {
    const Interval heights = census_heights(shape, job.im);
    const auto below = [&](double y) {
      return estimate_zeros_below(shape, y) - (job.has_census() ? 0 : y / eta_ordinate(1));
    };
    const double step = (heights.high - heights.low) / kHeightSamples;
    for (int i = 0; i < kHeightSamples; ++i) {
      const double y = heights.low + i * step;
      add_zeros(job, shape, y + step / 2, below(y + step) - below(y), estimate);
    }
    estimate.zeros = std::max(0.0, estimate.zeros);
  }
  estimate.master_bytes = kIndexBytesPerZero * estimate.zeros;
  estimate.file_bytes += kFileBytesPerTarget + kFileBytesPerZero * estimate.zeros;
  return estimate;
}

void check_series_length(const Job& job, const Target& highest) {
  if (job.digits == 0 && !job.certify) return;
  const Shape shape = highest.shape();
  double y = census_heights(shape, job.im).high;
  if (!job.zeros.empty()) y = ordinate_near(job.family, job.zeros.back().last);
  const double terms = estimate_series_length(shape, {0, y}) * std::sqrt(shape.a / shape.d);
  if (terms < kMostSeriesTerms / 2.0) return;
  throw InputError(
      fmt::format("--digits and --certify need the series, which for {} has about {:.2g} terms; "
                  "the limit is {:.2g}",
                  highest.describe(), terms, kMostSeriesTerms / 2.0));
}

}  // namespace qzeros
