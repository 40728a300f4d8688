// For ζ, Rosser's rule gives the count at each good Gram point. No such rule is known for a
// character, so there the count comes from the phase of L, followed from Re s = 2 to the critical
// line.
#include "zeta/names/hardy.hpp"

#include <algorithm>
#include <stdexcept>

#include "zeta/cutoff/cutoff.hpp"
#include "zeta/names/limits.hpp"

namespace qzeros {
namespace {

constexpr std::int64_t kZerosBetweenMarks = 8;  // A count costs about as much as finding one.
constexpr double kClearOfZero = 0.02;  // Of the mean spacing: a mark steps aside from a zero.

/// The Riemann-Siegel θ.
double theta(double t) {
  return t / 2 * (std::log(t / (2 * kPi)) - 1) - kPi / 8 + 1 / (48 * t) + 7 / (5760 * t * t * t);
}

/// e^(iθ)·L(1/2 + it) is real. It is right to 1e-5, and only signs and whole turns depend on it.
double theta(Cutoff cutoff, double t) {
  if (!cutoff.is_character()) return theta(t);
  const CutoffTable& table = table_of(cutoff);
  const bool odd = table.parity < 0;
  Complex z(odd ? 0.75 : 0.25, t / 2), log_gamma;
  for (; std::norm(z) < 49; z += 1) log_gamma -= std::log(z);
  log_gamma += (z - 0.5) * std::log(z) - z + 1.0 / (12.0 * z);
  // The first residue is Gauss's sum times c(-1)/N.
  const double root_angle = std::arg(table.first_residue * table.parity) - (odd ? kPi / 2 : 0);
  return log_gamma.imag() + t / 2 * std::log(cutoff.modulus / kPi) - root_angle / 2;
}

/// θ = nπ, for n ≥ -1. θ is convex there, so Newton steps fall to it from above.
double gram_point(std::int64_t n) {
  const double target = kPi * static_cast<double>(n);
  double t = 40 + 2 * target / std::max(1.0, std::log(target + 4) / 2 - 1);
  for (double step = 1; std::abs(step) > 1e-7; t -= step) {
    step = (theta(t) - target) / (std::log(t / (2 * kPi)) / 2);
  }
  return t;
}

/// θ + arg L at the height t, in units of π. At Re s = 2, L is within 0.65 of 1. A step is taken
/// only if the slopes at its ends foretell its turn. Near the real axis the path comes from above
/// it.
double half_turns(Cutoff cutoff, double t) {
  const Complex start(-1.5, std::max(t, 0.5)), end(0, t);
  Sample last = classical_g(cutoff, start);
  double phase = std::arg(last.value);
  for (double left = 1, part = 0.5; left > 0;) {
    if (part < 1e-12)
      throw std::runtime_error("the classical zeros below height " + std::to_string(t) +
                               " could not be counted");
    const double next = left - part < 1e-3 * left ? 0 : left - part;
    const Sample g = classical_g(cutoff, end + next * (start - end));
    const Complex step = (left - next) * (end - start);
    const double turn = std::arg(g.value / last.value);
    const Complex first = step * last.log_derivative(), second = step * g.log_derivative();
    if (std::abs(first - second) < 1 && std::abs(turn - (first + second).imag() / 2) < 0.2) {
      std::tie(phase, last, left) = std::tuple(phase + turn, g, next);
      part = std::min(part, left);
    } else {
      part /= 2;
    }
  }
  return (theta(cutoff, t) - phase) / kPi;
}

Mark counted_mark(Cutoff cutoff, std::int64_t place) {
  if (place <= 0) return {0, Hardy(cutoff, 0), 0};
  thread_local std::pair<Cutoff, double> at_zero;
  if (at_zero.first != cutoff) at_zero = {cutoff, half_turns(cutoff, 0)};
  Hardy z(cutoff, height_with(cutoff, place));
  const double gap = kClearOfZero * mean_spacing(cutoff, z.t);
  while (std::abs(z.newton) < gap && std::abs(z.value) < gap) z = Hardy(cutoff, z.t + 3 * gap);
  return {place, z, std::llround(half_turns(cutoff, z.t) - at_zero.second)};
}

bool is_good(std::int64_t place, const Hardy& z) {
  return (place % 2 == 0 ? -z.value : z.value) > z.error;
}

}  // namespace

Hardy::Hardy(Cutoff cutoff, double height) : t(height) {
  const Sample g = classical_g(cutoff, {0, t});
  Complex factor = std::polar(std::exp(g.log_scale), -theta(cutoff, t));
  if (cutoff.is_plus()) factor /= 1.0 - std::polar(std::sqrt(0.5), t * std::numbers::ln2);
  value = (g.value * factor).real();
  error = g.error * std::abs(factor);
  newton = -(g.value / g.derivative).imag();
}

double smooth_count(Cutoff cutoff, double height) {
  if (!cutoff.is_character()) return height < gram_point(-1) ? 0 : theta(height) / kPi + 1;
  return std::max(0.0, theta(cutoff, height) - theta(cutoff, 0)) / kPi;
}

double height_with(Cutoff cutoff, std::int64_t zeros) {
  if (!cutoff.is_character()) return gram_point(zeros - 1);
  if (zeros <= 0) return 0;
  double t = 20 + 7 * static_cast<double>(zeros);
  for (double step = 1; std::abs(step) > 1e-4; t -= step)
    step = (smooth_count(cutoff, t) - static_cast<double>(zeros)) * mean_spacing(cutoff, t + 1);
  return t;
}

Mark mark_before(Cutoff cutoff, std::int64_t index) {
  if (cutoff.is_character()) {
    Mark mark = counted_mark(cutoff, (index - 2) / kZerosBetweenMarks * kZerosBetweenMarks);
    while (mark.below >= index) mark = counted_mark(cutoff, mark.place - kZerosBetweenMarks);
    return mark;
  }
  for (std::int64_t place = index - 1;; --place) {
    if (const Hardy z(cutoff, height_with(cutoff, place)); is_good(place, z))
      return {place, z, place};
  }
}

Mark mark_after(Cutoff cutoff, const Mark& mark, std::vector<Hardy>& samples) {
  if (cutoff.is_character()) {
    const Mark next = counted_mark(cutoff, mark.place + kZerosBetweenMarks);
    for (std::int64_t i = 1; i < kZerosBetweenMarks; ++i)
      samples.emplace_back(
          cutoff, std::lerp(mark.z.t, next.z.t, static_cast<double>(i) / kZerosBetweenMarks));
    return next;
  }
  for (std::int64_t place = mark.place + 1;; ++place) {
    const Hardy z(cutoff, height_with(cutoff, place));
    if (is_good(place, z)) return {place, z, place};
    samples.push_back(z);
  }
}

}  // namespace qzeros
