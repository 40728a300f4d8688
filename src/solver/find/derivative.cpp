// Both ways work on u = f at a zero and on u = 1/f at a pole. So u has a simple zero, and the
// residue is 1/u' there.
#include "solver/find/derivative.hpp"

#include <algorithm>
#include <array>

#include "function/ball_arithmetic.hpp"
#include "function/scaled.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/solver/newton.hpp"

namespace qzeros {
namespace {

constexpr double kMostDerivativeError = 0.5;
constexpr double kNoisyPartError = 1e-6;  // With more, a part below the error is still a guess.
// Of the clearance. Four points err by its fourth power, and amplify rounding by its inverse.
constexpr double kFirstSlopeCircle = 0x1p-11;
constexpr double kWidestRetry = 0x1p-8;  // Likewise. A circle four times as wide has few digits.
constexpr int kMostSlopeCircles = 6;
constexpr double kMostSlopeBend = 0.05;  // With more, the terms of u do not fall quickly.
constexpr double kGoodTruncation = 1e-11;
constexpr double kSecantStep = 4;  // In errors of the root, so that no point falls on it.
// A root at 0 may have no error, and a shorter step would only cost bits.
constexpr double kSecantStepAtOrigin = 1e-30;
// A step of a few last places cancels the bits of one double, and those of another must be left.
constexpr long kFirstSecantBits = 120, kMostSecantBits = 8192;
constexpr double kSecantRounding = 1e-14;

double place_error(const Root& root) { return root.error + kEpsilon * std::abs(root.z); }

Derivative from_slope(const Root& root, Complex slope, double log_scale, double relative_error) {
  return derivative_of(root.order > 0 ? slope : 1.0 / slope, log_scale, relative_error);
}

struct CircleSlope {
  Derivative derivative;
  double truncation = kInfinity;  ///< The part of its relative error that a smaller circle lowers,
  double noise = 0;               ///< and the part that it raises.
};

// With u = Σ a_k·d^k, the mean of u/d is a_1 + a_5·h⁴, and that of u' is a_1 + 5·a_5·h⁴. So the two
// measure what the first leaves out. The mean of u - u'·d/4 is a_0, which must vanish.
std::optional<CircleSlope> slope_on_circle(const Sampler& f, const Root& root, double h) {
  const std::array<Complex, 4> units{{1, {0, 1}, -1, {0, -1}}};
  std::array<Complex, 4> slopes;
  Complex by_values, by_slopes, centre;
  double log_scale = kNaN, noise = 0;
  for (std::size_t j = 0; j < units.size(); ++j) {
    const Complex z = root.z + h * units.at(j);
    const std::optional<Sample> s = f(z);
    if (!s) return std::nullopt;
    if (j == 0) log_scale = s->log_scale;
    const double unit = std::exp(s->log_scale - log_scale);
    const Complex u = root.order > 0 ? s->value * unit : 1.0 / (s->value * unit);
    const Complex d = z - root.z;
    slopes.at(j) = u * (static_cast<double>(root.order) * s->log_derivative());
    by_values += u / (4.0 * d);
    by_slopes += slopes.at(j) / 4.0;
    centre += (u - slopes.at(j) * d / 4.0) / 4.0;
    noise = std::max(noise, s->relative_error() + s->derivative_error / std::abs(s->derivative));
  }
  const double size = std::abs(by_values);
  double bend = 0;
  for (const Complex slope : slopes) bend = std::max(bend, std::abs(slope - by_values) / size);
  const double truncation = std::abs(by_slopes - by_values) / size;
  const double off_root = std::abs(centre) / (size * h), shift = place_error(root) / h;
  if (!(bend < kMostSlopeBend && off_root <= 4 * (shift + noise + kEpsilon) + truncation))
    return CircleSlope{};
  noise = 2 * (noise + bend * shift);
  return CircleSlope{from_slope(root, by_values, log_scale, truncation + noise), truncation, noise};
}

}  // namespace

Derivative derivative_of(Complex value, double log_scale, double relative_error) {
  const double half = std::exp(log_scale / 2);  // The whole might overflow where the result fits.
  Derivative x{value * half * half};
  const double size = std::abs(x.value);
  relative_error += kEpsilon * (8 + 2 * std::abs(log_scale));
  if (!std::isnormal(size) || !(relative_error < kMostDerivativeError)) return {};
  x.error = size * (relative_error / (1 - relative_error));
  if (relative_error < kNoisyPartError) drop_noise(x.value, x.error);
  return x;
}

Derivative loosened(const Derivative& x, double relative_error) {
  return derivative_of(x.value, 0, x.error / std::abs(x.value) + relative_error);
}

Derivative best_of(const Derivative& first, const Derivative& second) {
  if (!first.known() || !second.known()) return first.known() ? first : second;
  const double gap = std::abs(first.value - second.value);
  if (gap > first.error + second.error)
    return loosened(first, (gap + second.error) / std::abs(first.value));
  return first.error < second.error ? first : second;
}

Derivative derivative_by_samples(const Sampler& f, const Root& root, double clearance) {
  Derivative best;
  if (std::abs(root.order) != 1 || root.on_cut) return best;
  const double least = kSecantStep * place_error(root);
  // A noisy function needs a wider circle.
  double h = std::max(kFirstSlopeCircle * clearance,
                      clearance * std::min(std::pow(root.error / clearance, 0.2) / 4, 0.125));
  for (int i = 0; i < kMostSlopeCircles && h > least; ++i) {
    const std::optional<CircleSlope> circle = slope_on_circle(f, root, h);
    if (!circle) {
      // Further from the root, a sample may have the digits that it lacks here.
      if (best.known() || h > kWidestRetry * clearance) break;
      h *= 4;
      continue;
    }
    best = best_of(circle->derivative, best);
    if (circle->truncation < std::max(kGoodTruncation, 4 * circle->noise)) break;
    h *= std::clamp(std::pow(circle->noise / circle->truncation, 0.2), 0x1p-8, 0.25);
  }
  return best;
}

// The secants over [-h, h] and [h, 2h] differ by 3·u''·h/2 + u'''·h². That covers what the first
// leaves out, and how u' changes within the error of the root.
Derivative derivative_by_balls(const BallFunction& f, const Root& root) {
  if (std::abs(root.order) != 1 || root.on_cut) return {};
  const double h =
      kSecantStep * std::max(place_error(root), root.z == 0.0 ? kSecantStepAtOrigin : 0);
  for (long bits = kFirstSecantBits; bits <= kMostSecantBits; bits *= 2) {
    throw_if_stopped();
    const Arithmetic m{bits};
    const auto u = [&](double steps) {
      const Ball value = f.enclose(centre_of(m.add(to_ball(root.z), Complex(steps * h))), bits);
      return root.order > 0 ? value : m.inverse(value);
    };
    const Ball before = u(-1), after = u(1);
    Ball slope = m.div(m.sub(after, before), to_ball(2 * h));
    const Bound size = lower_bound(slope);
    const double rounding = mag_get_d(radius(slope) / size);
    if (!(rounding < kSecantRounding)) {
      if (!is_finite(slope) && bits > 4 * kFirstSecantBits) break;
      continue;
    }
    const Ball next = m.div(m.sub(u(2), after), to_ball(h));
    const double bend = mag_get_d(upper_bound(m.sub(next, slope)) / size);
    // Unless the secant vanishes between its ends, these are not the values round a simple root.
    const double exponent = std::floor(log2_of(size));
    if (!(mag_get_d(upper_bound(m.add(after, before)) / size) < 2 * h && std::abs(exponent) < 2e3))
      break;
    acb_mul_2exp_si(slope, slope, -std::lround(exponent));
    const Complex mantissa = root.order > 0 ? midpoint(slope) : 1.0 / midpoint(slope);
    return derivative_of(times_power_of_two(mantissa, root.order * static_cast<int>(exponent)), 0,
                         2 * (bend + rounding));
  }
  return {};
}

}  // namespace qzeros
