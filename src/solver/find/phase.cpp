#include "qzeros/solver/phase.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "qzeros/function/errors.hpp"
#include "solver/find/row_search.hpp"

namespace qzeros {
namespace {

constexpr double kMostNoise = 0.02;  // Relative error at which a phase is no longer trusted.
// A zero beside a step changes f'/f along it by 4/length or more, so it cannot pass this bound.
constexpr double kMostBend = 1;
constexpr double kMostSurprise = 0.2;     // Between the predicted and the actual change of log f.
constexpr double kCountClearance = 1e-7;  // Of the shorter side of a counted box.
// On one side. They only seed the halving, which finds whatever they pass over.
constexpr double kMostFirstSteps = 4096;
// Samples. It only ends a count that would never end, as beside a singularity.
constexpr std::int64_t kCountBudget = 2'000'000;

}  // namespace

std::string Obstruction::describe() const {
  const std::string place = fmt::format("{:.9g}{:+.9g}i", where.real(), where.imag());
  switch (obstacle) {
    case Obstacle::kNone:
      return "";
    case Obstacle::kZeroOrPole:
      return "no path could be found clear of the zeros or singularities near " + place;
    case Obstacle::kVanishes:
      return "the function is zero, to working precision, at every point tried near " + place +
             "; it may be zero everywhere";
    case Obstacle::kNotFinite:
      return "the function is not finite (NaN or infinity) at " + place;
    case Obstacle::kJump:
      return "the function is not analytic at " + place + ": it jumps there, as on a branch cut";
    case Obstacle::kEssential:
      return "the function is not analytic near " + place +
             ": it behaves as at an essential singularity";
    case Obstacle::kTooMuchWork:
      return "the limit of work for one box was reached near " + place +
             ": there are too many zeros, or a singularity; try a smaller box";
    case Obstacle::kBranchPoint:
      return "the function is not analytic near " + place + ", where a branch cut ends";
    case Obstacle::kZeroAtBranchPoint:
      return "the function vanishes at " + place +
             ", where a branch cut ends; as that zero has no whole multiplicity, it has no row";
    case Obstacle::kDiverges:
      return "an infinite sum or product diverges, or converges too slowly, at " + place;
    case Obstacle::kNotAnalytic:
      return "the function is not analytic: near " + place +
             " it depends on the conjugate of z, as abs(z) and the real part do";
    case Obstacle::kNoise:
      return "the values are mostly noise near " + place +
             ": they differ by percents or more between points that are very close";
    case Obstacle::kValueLimit:
      return "the search has used its max-evaluations";
    case Obstacle::kUnexplained:
      return "no list of zeros and poles was found that explains the values near " + place;
    case Obstacle::kDrowned:
      return "the values near " + place + " are hardly larger than their stated absolute noise";
    case Obstacle::kUnnamedPole:
      return "the function has a pole at " + place + ", which is not among those that were named";
    case Obstacle::kNoisierThanStated:
      return "the values near " + place +
             " are far noisier than was stated; state more noise, or an absolute noise, or none";
    case Obstacle::kNearAxis:
      return "near " + place +
             ", a is no larger than what the samples leave in doubt, so a soliton close to the "
             "real axis may be missing or false";
    case Obstacle::kUnbalanced:
      return "the solitons and the continuous spectrum do not account for the pulse's energy";
    case Obstacle::kMiscount:
      return "the count and the search differ near " + place;
  }
  return "";
}

Sample PathSampler::sample(Complex z) {
  throw_if_stopped();
  if (--budget_ < 0) throw Obstruction{Obstacle::kTooMuchWork, z};
  const Sample s = f_.sample(z);
  if (!s.finite()) throw Obstruction{Obstacle::kNotFinite, z};
  if (!(s.error < kMostNoise * std::max(std::abs(s.value.real()), std::abs(s.value.imag())))) {
    throw Obstruction{Obstacle::kVanishes, z};
  }
  return s;
}

PathPoint PathSampler::at(Complex z) {
  const Sample s = sample(z);
  // std::abs and the division of std::complex are slow, for they guard against overflow.
  const double norm = std::norm(s.value);
  const bool ordinary = norm > 1e-200 && norm < 1e200 && size_of(s.derivative) < 1e100;
  const double size = ordinary ? std::sqrt(norm) : std::abs(s.value);
  const double log_abs = std::log(size) + s.log_scale;
  return {z,
          {log_abs, std::arg(s.value)},
          ordinary ? s.derivative * std::conj(s.value) / norm : s.log_derivative(),
          s.error / size + 2 * kEpsilon * (std::abs(log_abs) + kPi)};
}

Complex log_change_near(const PathPoint& from, const PathPoint& to, Complex expected) {
  const Complex change = to.log - from.log;
  return change + Complex(0, 2 * kPi * std::round((expected.imag() - change.imag()) / (2 * kPi)));
}

LogChange PathSampler::follow(const PathPoint& from, const PathPoint& to, double clearance) {
  const Complex step = to.z - from.z;
  const Complex bend = (to.slope - from.slope) * step;
  const Complex expected = (to.slope + from.slope) * step / 2.0;
  const Complex change = log_change_near(from, to, expected);
  const bool smooth = std::norm(bend) <= kMostBend * kMostBend;
  const double allowed = kMostSurprise + std::min(1.0, from.noise + to.noise);
  if (smooth && std::norm(change - expected) <= allowed * allowed) {
    return {change, step * (change / 2.0 - bend / 12.0)};  // The corrected trapezoidal rule.
  }
  const Complex middle = from.z + step / 2.0;
  const double length = std::abs(step);
  if (length < std::max(clearance, 8 * kEpsilon * std::abs(middle))) {
    const bool steep = std::max(std::abs(from.slope), std::abs(to.slope)) * length > kMostSurprise;
    throw Obstruction{steep ? Obstacle::kZeroOrPole : Obstacle::kJump, middle};
  }
  const PathPoint half = at(middle);
  const LogChange first = follow(from, half, clearance);
  const LogChange second = follow(half, to, clearance);
  return {first.change + second.change,
          first.integral + second.integral + first.change * (to.z - middle)};
}

std::pair<std::int64_t, Complex> count_and_sum(const AnalyticFunction& f, const Box& box,
                                               double longest_step) {
  const double clearance = kCountClearance * std::min(box.width(), box.height());
  const auto corners = box.corners();
  PathSampler sampler(f, kCountBudget);
  double phase = 0;
  Complex moment;  // ∮ (z - centre) d log f.
  PathPoint last = sampler.at(corners[0]);
  for (std::size_t side = 0; side < 4; ++side) {
    const Complex end = corners[(side + 1) % 4];
    const Complex span = end - corners[side];
    const auto steps = static_cast<std::int64_t>(
        std::min(kMostFirstSteps, std::ceil(std::abs(span) / longest_step)));
    sampler.extend_budget(steps);
    for (std::int64_t i = 1; i <= steps; ++i) {
      const double part = static_cast<double>(i) / static_cast<double>(steps);
      const PathPoint next = sampler.at(i == steps ? end : corners[side] + span * part);
      const LogChange log = sampler.follow(last, next, clearance);
      phase += log.change.imag();
      moment += (next.z - box.centre()) * log.change - log.integral;
      last = next;
    }
  }
  const std::int64_t winding = std::llround(phase / (2 * kPi));
  return {winding, static_cast<double>(winding) * box.centre() + moment / Complex(0, 2 * kPi)};
}

Count count_in_box(const AnalyticFunction& f, const Box& box, double longest_step) {
  try {
    return {count_and_sum(f, box, longest_step).first, {}};
  } catch (const Obstruction& obstruction) {
    return {0, obstruction};
  }
}

}  // namespace qzeros
