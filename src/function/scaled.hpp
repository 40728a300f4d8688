// A complex number of any size, to the precision of a double.
#pragma once

#include "qzeros/function/analytic.hpp"

namespace qzeros {

inline Complex times_power_of_two(Complex x, int power) {
  return {std::scalbn(x.real(), power), std::scalbn(x.imag(), power)};
}

/// mantissa·2^exponent, so that products and determinants neither overflow nor lose digits.
struct Scaled {
  Complex mantissa;
  double exponent = 0;

  /// A value that has begun to underflow has lost its digits, and counts as 0.
  static Scaled of(Complex value);
  static Scaled of_logarithm(Complex log);
  Scaled normalised() const;
  bool finite() const { return is_finite(mantissa) && std::isfinite(exponent); }
  /// Whether it has a logarithm.
  bool usable() const { return finite() && mantissa != 0.0; }
  double log_abs() const {
    return std::log(std::norm(mantissa)) / 2 + exponent * std::numbers::ln2;
  }
  Complex log() const { return {log_abs(), std::arg(mantissa)}; }
  /// The value over 2^unit.
  Complex in_units(double unit) const { return mantissa * std::exp2(exponent - unit); }
};

}  // namespace qzeros
