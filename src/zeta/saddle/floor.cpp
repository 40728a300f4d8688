// Below the real axis K is -e^(2πi(k-x)), and μ·e^(-2πix) is μ for k - 2πia, times a constant. So
// the floor with its poles is the mirror image of the line with its poles, taken without K at k' =
// conj(k) + 2πia.
#include "zeta/saddle/floor.hpp"

#include <algorithm>

#include "zeta/saddle/measure.hpp"
#include "zeta/saddle/q_gamma.hpp"

namespace qzeros {
namespace {

constexpr long double kFloorPi = std::numbers::pi_v<long double>;

/// The log of the first pole's term, which is the unit of g, less a real constant.
LogWithSlope log_of_unit(const Shape& shape, LongComplex k) {
  const CutoffTable& table = table_of(shape.cutoff);
  const long double a = shape.a;
  const LongComplex x =
      LongComplex(1, 1) *
      std::sqrt(4 * kFloorPi * a / (table.period * static_cast<long double>(shape.d)));
  const LogWithSlope upper = log_q_gamma(x + k - 0.5L, a), lower = log_q_gamma(x - k + 0.5L, a);
  return {std::log(LongComplex(0, 1) * LongComplex(table.first_residue) / x) + log_sinh(x, a).log +
              upper.log - lower.log,
          upper.slope + lower.slope};
}

}  // namespace

std::optional<SaddleSum> with_floor(const Shape& shape, Complex k, decltype(upper_sum)& upper) {
  auto sum = upper(shape, k, SumKernel::kWith);
  if (!sum || k.imag() <= kTallestStrip * shape.a) return sum;
  Shape mirror = shape;
  mirror.cutoff = conjugate_of(shape.cutoff);
  const long double period = 2 * kFloorPi * shape.a;
  const LongComplex exact(k.real(), period - k.imag());
  const auto image = upper(mirror, Complex(exact), SumKernel::kWithout);
  if (!image) return std::nullopt;

  const LogWithSlope own = log_of_unit(shape, k), other = log_of_unit(mirror, exact);
  const LongComplex two_pi_i(0, 2 * kFloorPi);
  const LongComplex log = two_pi_i * LongComplex(k) +
                          LongComplex(0, 2 * period * std::log(static_cast<long double>(shape.a))) +
                          std::conj(other.log) - own.log +
                          static_cast<long double>(image->sample.log_scale);
  const auto slope = Complex(two_pi_i + std::conj(other.slope) - own.slope);
  Sample& g = sum->sample;
  const Sample& h = image->sample;
  const double scale = std::max(g.log_scale, static_cast<double>(log.real()));
  const double first = std::exp(g.log_scale - scale);
  const auto second = Complex(std::exp(log - static_cast<long double>(scale)));
  // k' was rounded.
  const double errors = first * g.error,
               floor_error = std::abs(second) * (h.error + kEpsilon * std::abs(Complex(exact)) *
                                                               std::abs(h.derivative));
  // A part that cancels, or has not converged, does no harm if its error is below the other's.
  const SaddleSum& worse = errors > floor_error ? *sum : *image;
  return SaddleSum{
      {first * g.value + second * std::conj(h.value),
       first * g.derivative + second * (std::conj(h.derivative) + slope * std::conj(h.value)),
       errors + floor_error, scale,
       first * g.derivative_error + std::abs(second) * h.derivative_error +
           std::abs(slope) * floor_error},
      worse.converged,
      worse.cancels,
      sum->nodes + image->nodes};
}

}  // namespace qzeros
