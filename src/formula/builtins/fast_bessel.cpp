// Miller's method. J_(ν-1) = (2ν/z)·J_ν - J_(ν+1) is stable downwards, so it may begin with any
// values far above the order and |z|. With f the order's fraction, the scale then comes from
//   e^(sz)·(z/2)^f/Γ(1 + f) = Σ c_k·s^k·J_(f+k),    c_0 = 1,  c_k = 2(f + k)·(2f + 1)_(k-1)/k!,
// where s = ±i is chosen so that the left side is large and nothing cancels.
#include "formula/builtins/fast_bessel.hpp"

#include <algorithm>

namespace qzeros {
namespace {

constexpr double kLongestRecurrence = 2e5;
constexpr int kRescaleExponent = 332;
constexpr double kRescaleAt = 0x1p332;
// J falls by e^-40 within this many cube roots of |z| past its turning point.
constexpr double kTurningWidths = 13;
// The terms of K's sum fall like e^(-2·Re √(2zn)), and so by e^-40 within this over (Re √z)².
constexpr double kTermsOfK = 200;
constexpr double kLeastSizeForK = 0.1;

/// Hankel's function that falls away from the real axis on the side of z: the first for s = 1.
FastValue falling_hankel(double order, Complex z, double s) {
  const Complex turn(0, -s);
  const FastValue k = fast_bessel_k(order, turn * z);
  const Complex factor = 2 / kPi * turn * std::polar(1.0, -s * kPi / 2 * std::fmod(order, 4));
  return {factor * k.value, factor * turn * k.derivative, k.error, k.exponent};
}

/// J·of_j + Y·of_y.
FastValue cylinder(double order, Complex z, double of_j, Complex of_y) {
  const double s = z.imag() >= 0 ? 1 : -1;
  FastValue h = falling_hankel(order, z, s);
  // That is J + s·i·Y.
  const Complex h_part = of_y * Complex(0, -s), j_part = of_j - h_part;
  FastValue j{0, 0, 0, h.exponent};
  if (j_part != 0.0 && is_finite(h.value)) j = fast_bessel_j(order, z);
  h = with_exponent(h, std::max(h.exponent, j.exponent));
  j = with_exponent(j, h.exponent);
  return {h_part * h.value + j_part * j.value, h_part * h.derivative + j_part * j.derivative,
          h.error + size_of(j_part) * j.error, h.exponent};
}

}  // namespace

FastValue fast_bessel_j(double order, Complex z) {
  const double size = std::abs(z);
  if (order < 0 && order == std::round(order)) {
    const FastValue j = fast_bessel_j(-order, z);
    const double sign = std::fmod(order, 2) == 0 ? 1 : -1;
    return {sign * j.value, sign * j.derivative, j.error, j.exponent};
  }
  if (!(order >= 0 && size > 1e-30 && order + size < kLongestRecurrence)) return {kNaN, kNaN};
  const auto wanted = static_cast<long>(order);
  const double fraction = order - static_cast<double>(wanted);
  const auto first = static_cast<long>(std::max(order, size) + kTurningWidths * std::cbrt(size) +
                                       std::abs(z.imag()) + 20);
  const double sign = z.imag() > 0 ? -1 : 1;
  const Complex twice_over_z = 2.0 / z;
  Complex above, here = 1, value, next, sum;
  int exponent = 0;
  for (long k = first; k > 0; --k) {
    const auto n = static_cast<double>(k);
    // By Horner's rule: `sum` holds the terms from k on, over s^k·(2f + 1)_(k-1)/k!.
    sum = 2 * (fraction + n) * here +
          Complex(-sum.imag(), sum.real()) * (sign * (2 * fraction + n) / (n + 1));
    std::tie(above, here) = std::pair(here, (fraction + n) * twice_over_z * here - above);
    if (k - 1 == wanted) std::tie(value, next) = std::pair(here, above);
    if (size_of(here) < kRescaleAt) continue;
    for (Complex* x : {&above, &here, &sum}) *x /= kRescaleAt;
    if (k - 1 <= wanted) exponent -= kRescaleExponent;
  }
  sum = here + Complex(0, sign) * sum;
  const Complex scale = std::exp(Complex(0, sign) * z + fraction * std::log(z / 2.0)) /
                        std::tgamma(1 + fraction) / sum;
  value *= scale;
  next *= scale;
  return {value, order / z * value - next,
          4 * kEpsilon * static_cast<double>(first) * (size_of(value) + size_of(next)), exponent};
}

FastValue fast_bessel_i(double order, Complex z) {
  // The quarter turn keeps z on the principal sheet.
  const Complex turn(0, z.imag() >= 0 ? -1 : 1);
  const FastValue j = fast_bessel_j(order, turn * z);
  const Complex phase = std::polar(1.0, -turn.imag() * kPi / 2 * std::fmod(order, 4));
  return {phase * j.value, phase * turn * j.derivative, j.error, j.exponent};
}

// With f the order's distance from a whole number, u_n = U(f + 1/2 + n, 2f + 1, 2z) and
// a_n = (n + 1/2)² - f², the recurrence u_(n-1) = 2(n + z)·u_n - a_n·u_(n+1) is stable downwards,
// and
//   K_f = √(π/2z)·e^-z·u_0/Σ c_n·u_n,    c_0 = 1,  c_(n+1) = c_n·a_n/(n + 1).
// In the right half-plane K has no zeros, and its recurrence in the order is stable upwards.
FastValue fast_bessel_k(double order, Complex z) {
  order = std::abs(order);
  const double size = std::abs(z);
  if (!(z.real() >= 0 && size > kLeastSizeForK && order < kLongestRecurrence)) return {kNaN, kNaN};
  const long steps = std::lround(order);
  const double f = order - static_cast<double>(steps);
  const auto a = [&](double n) { return (n + 0.5 - f) * (n + 0.5 + f); };
  const auto terms = static_cast<long>(2 * kTermsOfK / (size + z.real()) + 20);
  Complex ratio, sum = 1;  // u_(n+1)/u_n, and the terms from n on over c_n·u_n.
  for (long k = terms; k > 0; --k) {
    const auto n = static_cast<double>(k);
    const Complex inverse = 2.0 * (n + z) - a(n) * ratio;
    ratio = std::conj(inverse) / std::norm(inverse);
    sum = 1.0 + a(n - 1) / n * ratio * sum;
  }
  Complex here = std::sqrt(kPi / 2 / z) * std::exp(-z) / sum;
  // Below this it has lost digits to underflow.
  if (!(size_of(here) > 1e-280)) return {kNaN, kNaN};
  Complex above = here * (f + 0.5 + z - a(0) * ratio) / z;
  const Complex twice_over_z = 2.0 / z;
  int exponent = 0;
  for (long k = 1; k <= steps; ++k) {
    std::tie(here, above) =
        std::pair(above, here + (f + static_cast<double>(k)) * twice_over_z * above);
    if (size_of(above) < kRescaleAt) continue;
    for (Complex* x : {&here, &above}) *x /= kRescaleAt;
    exponent += kRescaleExponent;
  }
  return {here, order / z * here - above,
          kEpsilon * static_cast<double>(4 * steps + terms + 16) * size_of(here), exponent};
}

FastValue fast_bessel_y(double order, Complex z) { return cylinder(order, z, 0, 1); }
FastValue fast_hankel1(double order, Complex z) { return cylinder(order, z, 1, {0, 1}); }
FastValue fast_hankel2(double order, Complex z) { return cylinder(order, z, 1, {0, -1}); }

}  // namespace qzeros
