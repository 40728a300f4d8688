#include "qzeros/zeta/sharp_zeta.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "qzeros/function/decimal.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "zeta/cutoff/cutoff.hpp"
#include "zeta/saddle/normalisation.hpp"
#include "zeta/series/any_cutoff.hpp"
#include "zeta/series/series_only.hpp"

namespace qzeros {
namespace {

constexpr double kPathAccuracy = 1e-5;
constexpr double kCancelledAccuracy = 1e-8;
constexpr double kLongSeries = 1e4;  // Of a/d. A value then takes a tenth of a second or more.
constexpr long kDerivativeStep = -50;
constexpr long kMostSampleBits = 1 << 14;

Sample conjugate(Sample s) {
  s.value = std::conj(s.value);
  s.derivative = std::conj(s.derivative);
  return s;
}

bool trusted(const std::optional<SaddleSum>& sum) { return sum && sum->converged && !sum->cancels; }

/// Phases and steps need only a few digits. Close to a zero those are lost too, so the last Newton
/// steps fall to the series by themselves.
bool good_for_paths(const std::optional<SaddleSum>& sum) {
  return sum && sum->sample.relative_error() < kPathAccuracy;
}

/// The saddle-point form at its most accurate, given its first attempt.
std::optional<SaddleSum> improved(const Shape& shape, Complex k,
                                  const std::optional<SaddleSum>& first) {
  if (!first || !first->cancels) return first;
  const auto precise = precise_saddle_sum(shape, k);
  return trusted(precise) || good_for_paths(precise) ? precise : first;
}

/// Multiplies by (ζ#/g)^power, for a power of ±1.
Sample renormalise(const Shape& shape, Complex k, long double power, Sample s) {
  const LogWithSlope factor = log_normalisation(shape, k);
  const long double log_scale = s.log_scale + power * factor.log.real();
  s.log_scale = static_cast<double>(log_scale);
  const long double phase = std::remainder(factor.log.imag(), 2 * std::numbers::pi_v<long double>);
  const Complex turn = std::exp(
      Complex(static_cast<double>(log_scale - s.log_scale), static_cast<double>(power * phase)));
  s.derivative = turn * (s.derivative + s.value * Complex(power * factor.slope));
  s.value *= turn;
  // The logs that cancel in the factor are as large as x·log x at the first pole x.
  const double size = shape.strip_top() + std::abs(k);
  const auto long_epsilon = static_cast<double>(std::numeric_limits<long double>::epsilon());
  s.error += std::abs(s.value) * (4 * kEpsilon + 8 * long_epsilon * size * (2 + std::log(size)));
  return s;
}

/// ζ# by the saddle-point form, on either side of the real axis, if its error is that of rounding.
std::optional<Sample> trusted_value(const Shape& shape, Complex k) {
  if (k.imag() < 0) {
    const auto mirrored = trusted_value(shape_above(shape, k), std::conj(k));
    return mirrored ? std::optional(conjugate(*mirrored)) : std::nullopt;
  }
  const auto sum = improved(shape, k, saddle_sum(shape, k));
  if (!trusted(sum)) return std::nullopt;
  const Sample value = renormalise(shape, k, 1, sum->sample);
  return value.finite() ? std::optional(value) : std::nullopt;
}

/// L has close pairs of zeros, and zeros close to the real axis, even at low heights. Its slope is
/// small there, so the form cancels. It still places such a zero well, with a larger error.
bool spares_long_series(const Shape& shape, const std::optional<SaddleSum>& sum) {
  return sum && sum->converged && shape.cutoff.is_character() && shape.a > kLongSeries * shape.d &&
         sum->sample.error < kCancelledAccuracy * std::abs(sum->sample.derivative);
}

std::optional<SaddleSum> sum_for_paths(const Shape& shape, Complex k) {
  auto sum = saddle_sum(shape, k);
  if (sum && !trusted(sum) && !good_for_paths(sum)) sum = improved(shape, k, sum);
  return trusted(sum) || good_for_paths(sum) || spares_long_series(shape, sum) ? sum : std::nullopt;
}

Sample series_value(const Shape& shape, Complex k) {
  const SharpZeta zeta(fmt::format("{}", shape.a), fmt::format("{}", shape.d), shape.cutoff);
  return sample_by_balls(zeta, k, kDerivativeStep, kMostSampleBits);
}

/// The log2 of the size of ζ# near k, away from its zeros. It only guides the precision.
std::optional<double> expected_size(Shape shape, Complex k) {
  shape = shape_above(shape, k);
  k = {k.real(), std::max(std::abs(k.imag()), 0.25)};
  const auto sum = saddle_sum(shape, k);
  if (!sum) return std::nullopt;
  const Sample& g = sum->sample;
  const double log_g = g.log_scale + std::log(std::abs(g.value) + std::abs(g.derivative) / 8);
  const double size = static_cast<double>(log_normalisation(shape, k).log.real()) + log_g;
  if (!std::isfinite(size)) return std::nullopt;
  return size / std::numbers::ln2;
}

}  // namespace

SharpZeta::SharpZeta(std::string a, std::string d) : SharpZeta(std::move(a), std::move(d), {}) {}

SharpZeta::SharpZeta(std::string a, std::string d, Cutoff cutoff)
    : a_(std::move(a)), d_(std::move(d)), shape_(ExactShape{a_, d_, cutoff}.rounded()) {}

std::optional<Sample> SharpZeta::by_saddle(Complex k) const {
  const Complex above(k.real(), std::abs(k.imag()));
  const Shape shape = shape_above(shape_, k);
  const auto sum = improved(shape, above, saddle_sum(shape, above));
  if (!sum) return std::nullopt;
  const Sample value = renormalise(shape, above, 1, sum->sample);
  if (!value.finite()) return std::nullopt;
  return k.imag() < 0 ? conjugate(value) : value;
}

Sample SharpZeta::sample(Complex k) const {
  if (SeriesOnly::holds()) return sample_by_balls(*this, k, kDerivativeStep, kMostSampleBits);
  if (const auto value = trusted_value(shape_, k)) return *value;
  return sample_by_balls(*this, k, kDerivativeStep, kMostSampleBits);
}

SeriesPlan SharpZeta::plan(const Ball& k, long bits) const {
  // Precision beyond that of k is wasted: its width passes through the cancellation too.
  const double width = log2_of(radius(k));
  const long most_bits = width > -1e9 ? std::max(0L, static_cast<long>(-width)) + 16 : 1L << 40;
  const Complex centre = midpoint(k);
  return plan_series(shape_, centre, bits, expected_size(shape_, centre), most_bits);
}

Ball SharpZeta::enclose(const Ball& k, long bits) const {
  return sum_series({a_, d_, shape_.cutoff}, k, plan(k, bits));
}

Sample reduced_value(const Shape& shape, Complex k) {
  if (const auto sum = sum_for_paths(shape, k)) return sum->sample;
  const auto below = k.imag() < 0 ? trusted_value(shape, k) : std::nullopt;
  return renormalise(shape, k, -1, below ? *below : series_value(shape, k));
}

Sample ReducedZeta::sample(Complex k) const {
  if (has_saddle_form(shape_)) return reduced_value(shape_, k);
  const auto sum = sum_for_paths(shape_, k);
  return sum ? renormalise(shape_, k, 1, sum->sample) : series_value(shape_, k);
}

double estimate_series_length(const Shape& shape, Complex k) {
  // A far term exceeds the sum by the cancellation e^(π·Im k/2) and by the growth of μ; the
  // Gaussian e^(-b²/4) must undo both.
  constexpr double kLogAccuracy = 37;
  const double unit = std::sqrt(shape.a / shape.d);
  const double y = std::abs(k.imag());
  double b = 10;
  for (int i = 0; i < 4; ++i) {
    const double growth =
        std::max(0.0, k.real()) * (std::log(b * b / (4 * y + 4) + 1) + b * unit / shape.a / 2);
    b = 2 * std::sqrt(kLogAccuracy + kPi * y / 2 + growth + shape.rate() * y * y);
  }
  return b + std::max(0.0, -k.real()) / unit;
}

}  // namespace qzeros
