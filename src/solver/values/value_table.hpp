// The values that a search has, and those that it waits for. No point is asked for twice.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

/// mantissa·2^exponent, so that products and determinants neither overflow nor lose digits.
struct Scaled {
  Complex mantissa;
  double exponent = 0;

  static Scaled of(Complex value) { return Scaled{value}.normalised(); }
  static Scaled of_logarithm(Complex log);
  Scaled normalised() const;
  bool usable() const { return is_finite(mantissa) && std::isfinite(exponent); }
  double log_abs() const {
    return std::log(std::norm(mantissa)) / 2 + exponent * std::numbers::ln2;
  }
  /// The value over 2^unit.
  Complex in_units(double unit) const { return mantissa * std::exp2(exponent - unit); }
};

struct PointData {
  Scaled value;
  Complex log_slope{kNaN, kNaN};  ///< f'/f, if that was asked for and the function has it.
};

struct WantedPoint {
  Complex z;
  bool with_slope = false;
};

class ValueTable {
 public:
  explicit ValueTable(std::int64_t limit) : limit_(limit) {}

  /// Asks for those of the points that are new. False, with none asked for, if they would pass the
  /// limit.
  bool want(std::span<const Complex> points, bool with_slope = false);
  /// What has been asked for since the last call.
  std::vector<WantedPoint> take_wanted() { return std::exchange(wanted_, {}); }
  void give(Complex z, const PointData& data) { values_.at(z) = data; }
  const PointData& at(Complex z) const { return values_.at(z); }

  std::int64_t size() const { return std::ssize(values_); }
  bool half_spent() const { return 2 * size() > limit_; }
  void raise_limit(std::int64_t more) { limit_ += more; }

 private:
  struct Hash {
    std::size_t operator()(Complex z) const {
      return std::hash<double>()(z.real()) * 31 + std::hash<double>()(z.imag());
    }
  };

  std::int64_t limit_;
  std::unordered_map<Complex, PointData, Hash> values_;
  std::vector<WantedPoint> wanted_;
};

}  // namespace qzeros
