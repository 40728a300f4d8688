#include "solver/values/value_table.hpp"

#include <algorithm>

namespace qzeros {

Scaled Scaled::of_logarithm(Complex log) {
  if (log.real() == -kInfinity) return {0, 0};
  const double exponent = std::round(log.real() / std::numbers::ln2);
  return {std::exp(log - exponent * std::numbers::ln2), exponent};
}

Scaled Scaled::normalised() const {
  if (!usable() || mantissa == 0.0) return *this;
  const int shift = std::ilogb(std::max(std::abs(mantissa.real()), std::abs(mantissa.imag())));
  return {{std::scalbn(mantissa.real(), -shift), std::scalbn(mantissa.imag(), -shift)},
          exponent + shift};
}

bool ValueTable::want(std::span<const Complex> points, bool with_slope) {
  const auto fresh = std::ranges::count_if(points, [&](Complex z) { return !values_.contains(z); });
  if (size() + fresh > limit_) return false;
  for (const Complex z : points) {
    if (values_.try_emplace(z).second) wanted_.push_back({z, with_slope});
  }
  return true;
}

}  // namespace qzeros
