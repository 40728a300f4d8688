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
constexpr double kHarmlessMismatch = 1e-10;  // Taken for noise, with no look for its cause.
// Of the circle, from one try to the next.
constexpr double kShrink = 0.125;
// Of two derivatives. Truncation alone leaves them far closer than this.
constexpr double kAgreement = 1e-3;

Sample sample_on_circle(const std::function<Complex(Complex)>& f, Complex z, Complex centre,
                        double radius) {
  const Complex i(0, 1);
  const std::array v{f(z + radius), f(z + i * radius), f(z - radius), f(z - i * radius)};
  const Complex derivative = (v[0] - v[2] - i * (v[1] - v[3])) / (4 * radius);
  const double mismatch = std::abs((v[0] + v[1] + v[2] + v[3]) / 4.0 - centre);
  const double error = 4 * mismatch + 4 * kEpsilon * std::abs(centre);
  return {centre, derivative, error, 0, error / radius + kEpsilon * std::abs(derivative)};
}

}  // namespace

CallableFunction::CallableFunction(std::function<Complex(Complex)> function, double length)
    : function_(std::move(function)), length_(length) {}

Sample CallableFunction::sample(Complex z) const {
  const Complex centre = function_(z);
  // A power of two, so that the four points are as a rule exact.
  double radius = std::exp2(std::floor(std::log2(length_))) * kFirstRadius;
  const double smallest = std::max(16 * kEpsilon * std::abs(z), radius * kEpsilon);
  Sample best = sample_on_circle(function_, z, centre, radius);
  Sample last = best;
  // A mismatch has three causes. Truncation falls by 4096 with each smaller circle. Noise does not
  // fall, except by luck, and then the derivatives differ. That of a pole inside the circle stays
  // until the circle is clear of it, and then the derivatives agree.
  bool unbroken_fall = true;
  double noise = 0;
  while (is_finite(centre) && !(best.error <= kCleanMismatch * std::abs(centre))) {
    radius *= kShrink;
    if (radius < smallest) break;
    const Sample next = sample_on_circle(function_, z, centre, radius);
    const bool agrees =
        std::abs(next.derivative - last.derivative) < kAgreement * std::abs(next.derivative);
    const bool falls = next.error < best.error * kShrink * kShrink || !best.finite();
    const bool lucky = next.error <= 4 * kEpsilon * std::abs(centre) && !agrees;
    unbroken_fall = unbroken_fall && falls && !lucky;
    if (unbroken_fall || (falls && agrees && (last.error < best.error || !best.finite()))) {
      best = next;
      unbroken_fall = true;
      noise = 0;
    } else {
      noise = std::max(noise, next.error);
      if (best.error < kHarmlessMismatch * std::abs(centre)) break;
    }
    last = next;
  }
  // One mismatch alone may be small by luck.
  if (noise > best.error) {
    best.derivative_error *= noise / best.error;
    best.error = noise;
  }
  return best;
}

}  // namespace qzeros
