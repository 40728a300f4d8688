#include "qzeros/function/analytic.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace qzeros {
namespace {

// The four-point rule errs by (radius/length)^4, and amplifies rounding by length/radius.
constexpr double kFirstRadius = 0x1p-12;
// The mean over the circle equals the centre value, up to truncation and noise.
constexpr double kCleanMismatch = 1e-13;
constexpr double kShrink = 0.125;

struct Circle {
  Sample sample;
  bool holds_pole = false;  ///< The centre value breaks the maximum principle.
};

Circle sample_on_circle(const std::function<Complex(Complex)>& f, Complex z, Complex centre,
                        double radius) {
  const Complex i(0, 1);
  const std::array v{f(z + radius), f(z + i * radius), f(z - radius), f(z - i * radius)};
  const Complex derivative = (v[0] - v[2] - i * (v[1] - v[3])) / (4 * radius);
  const double mismatch = std::abs((v[0] + v[1] + v[2] + v[3]) / 4.0 - centre);
  const double mean = (std::abs(v[0]) + std::abs(v[1]) + std::abs(v[2]) + std::abs(v[3])) / 4;
  const double error = 4 * mismatch + 4 * kEpsilon * std::abs(centre);
  return {{centre, derivative, error, 0, (error + kEpsilon * mean) / radius},
          std::abs(centre) > 1.5 * mean};
}

}  // namespace

CallableFunction::CallableFunction(std::function<Complex(Complex)> function, double length)
    : function_(std::move(function)), length_(length) {}

Sample CallableFunction::sample(Complex z) const {
  const Complex centre = function_(z);
  // A power of two, so that the four points are as a rule exact.
  double radius = std::exp2(std::floor(std::log2(length_))) * kFirstRadius;
  const double smallest = std::max(16 * kEpsilon * std::abs(z), radius * kEpsilon);
  Circle best = sample_on_circle(function_, z, centre, radius);
  // Truncation falls by 4096 with each smaller circle, and noise does not fall at all.
  while (is_finite(centre) && !(best.sample.error <= kCleanMismatch * std::abs(centre))) {
    radius *= kShrink;
    if (radius < smallest) break;
    const Circle next = sample_on_circle(function_, z, centre, radius);
    const bool noise = !(next.sample.error < best.sample.error * kShrink * kShrink);
    if (noise && best.sample.finite() && !best.holds_pole) {
      best.sample.error = std::max(best.sample.error, next.sample.error);
      break;
    }
    best = next;
  }
  return best.sample;
}

}  // namespace qzeros
