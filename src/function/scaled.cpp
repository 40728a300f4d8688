#include "function/scaled.hpp"

#include <algorithm>

namespace qzeros {

Scaled Scaled::of(Complex value) {
  return size_of(value) < std::numeric_limits<double>::min() ? Scaled{}
                                                             : Scaled{value}.normalised();
}

Scaled Scaled::of_logarithm(Complex log) {
  if (log.real() == -kInfinity) return {0, 0};
  const double exponent = std::round(log.real() / std::numbers::ln2);
  return {std::exp(log - exponent * std::numbers::ln2), exponent};
}

Scaled Scaled::normalised() const {
  if (!usable()) return *this;
  const int shift = std::ilogb(std::max(std::abs(mantissa.real()), std::abs(mantissa.imag())));
  return {times_power_of_two(mantissa, -shift), exponent + shift};
}

}  // namespace qzeros
