// What the solver knows of a function: its value and derivative at a point, with an error.
#pragma once

#include <cmath>
#include <complex>
#include <functional>
#include <limits>
#include <memory>
#include <numbers>
#include <vector>

namespace qzeros {

using Complex = std::complex<double>;

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

inline bool is_finite(Complex z) { return std::isfinite(z.real()) && std::isfinite(z.imag()); }
/// Quicker than the modulus, and at most 1.42 times as large.
inline double size_of(Complex z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// f = value·e^log_scale and f' = derivative·e^log_scale, so that neither overflows.
struct Sample {
  Complex value;
  Complex derivative;
  double error = 0;  ///< Absolute error of `value`.
  double log_scale = 0;
  double derivative_error = 0;  ///< Where `derivative` is relatively noisier than `value`.

  double log_abs() const { return std::log(std::abs(value)) + log_scale; }
  double relative_error() const { return error / std::abs(value); }
  Complex log_derivative() const { return derivative / value; }
  bool finite() const {
    return is_finite(value) && is_finite(derivative) && std::isfinite(error + log_scale);
  }
};

/// A function that is analytic, apart from poles. `sample` is called from several threads.
class AnalyticFunction {
 public:
  virtual ~AnalyticFunction() = default;
  virtual Sample sample(Complex z) const = 0;
  /// Functions whose zeros may be poles of this one, where that is known. They lead the finder to
  /// poles that zeros close by would hide.
  virtual std::vector<std::unique_ptr<AnalyticFunction>> divisors() const { return {}; }
};

/// Makes an AnalyticFunction of a callable that gives values only. The derivative comes from four
/// more values on a small circle, and the callable's noise is measured from the same four.
class CallableFunction final : public AnalyticFunction {
 public:
  /// `length` is a distance over which the function is of interest, such as the size of a box.
  CallableFunction(std::function<Complex(Complex)> function, double length);
  Sample sample(Complex z) const override;

 private:
  std::function<Complex(Complex)> function_;
  double length_;
};

}  // namespace qzeros
