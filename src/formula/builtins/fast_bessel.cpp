// Miller's method. J_(ν-1) = (2ν/z)·J_ν - J_(ν+1) is stable downwards, so it may begin with any
// values far above the order and |z|. With f the order's fraction, the scale then comes from
//   e^(sz)·(z/2)^f/Γ(1 + f) = Σ c_k·s^k·J_(f+k),    c_0 = 1,  c_k = 2(f + k)·(2f + 1)_(k-1)/k!,
// where s = ±i is chosen so that the left side is large and nothing cancels.
#include "formula/builtins/fast_bessel.hpp"

#include <algorithm>

namespace qzeros {
namespace {

constexpr double kLongestRecurrence = 2e5;
constexpr double kRescaleAt = 1e100;
// J falls by e^-40 within this many cube roots of |z| past its turning point.
constexpr double kTurningWidths = 13;

}  // namespace

FastValue fast_bessel_j(double order, Complex z) {
  const double size = std::abs(z);
  if (order < 0 && order == std::round(order)) {
    const FastValue j = fast_bessel_j(-order, z);
    const double sign = std::fmod(order, 2) == 0 ? 1 : -1;
    return {sign * j.value, sign * j.derivative, j.error};
  }
  if (!(order >= 0 && size > 1e-30 && order + size < kLongestRecurrence)) return {kNaN, kNaN};
  const auto wanted = static_cast<long>(order);
  const double fraction = order - static_cast<double>(wanted);
  const auto first = static_cast<long>(std::max(order, size) + kTurningWidths * std::cbrt(size) +
                                       std::abs(z.imag()) + 20);
  const double sign = z.imag() > 0 ? -1 : 1;
  const Complex twice_over_z = 2.0 / z;
  Complex above, here = 1, value, next, sum;
  for (long k = first; k > 0; --k) {
    const auto n = static_cast<double>(k);
    // By Horner's rule: `sum` holds the terms from k on, over s^k·(2f + 1)_(k-1)/k!.
    sum = 2 * (fraction + n) * here +
          Complex(-sum.imag(), sum.real()) * (sign * (2 * fraction + n) / (n + 1));
    std::tie(above, here) = std::pair(here, (fraction + n) * twice_over_z * here - above);
    if (k - 1 == wanted) std::tie(value, next) = std::pair(here, above);
    if (size_of(here) < kRescaleAt) continue;
    for (Complex* x : {&above, &here, &value, &next, &sum}) *x /= kRescaleAt;
  }
  sum = here + Complex(0, sign) * sum;
  const Complex scale = std::exp(Complex(0, sign) * z + fraction * std::log(z / 2.0)) /
                        std::tgamma(1 + fraction) / sum;
  // Below this, `value` has lost digits to underflow.
  if (!(size_of(value) + size_of(next) > 1e-280)) return {kNaN, kNaN};
  value *= scale;
  next *= scale;
  return {value, order / z * value - next,
          4 * kEpsilon * static_cast<double>(first) * (size_of(value) + size_of(next))};
}

FastValue fast_bessel_i(double order, Complex z) {
  // The quarter turn keeps z on the principal sheet.
  const Complex turn(0, z.imag() >= 0 ? -1 : 1);
  const FastValue j = fast_bessel_j(order, turn * z);
  const Complex phase = std::polar(1.0, -turn.imag() * kPi / 2 * std::fmod(order, 4));
  return {phase * j.value, phase * turn * j.derivative, j.error};
}

}  // namespace qzeros
