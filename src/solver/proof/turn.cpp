#include "solver/proof/turn.hpp"

#include <algorithm>

#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/proof/interpolant.hpp"

namespace qzeros {
namespace {

constexpr double kSlackTangent = 5.7;   // Below tan 1.4.
constexpr double kWidestPhase = 0.05;   // With 1.4 and rounding, this stays below 1.5.
constexpr double kLargestPhase = 1e12;  // A double holds this to 1e-4.
constexpr double kShortestWalk = 16;    // In units of the last place of the position.
// A step needs only the rough size of f; these bits leave room for what cancels.
constexpr long kWalkBits = 96;
// Where more cancels, an interpolant would need more points than it may have.
constexpr long kMostWalkBits = 4096;
constexpr long kInterpolantAttempts = 200;  // With more, a shorter segment is the better way.
// Of the step after a success. With 2, every second attempt would fail.
constexpr double kGrowth = 1.5;

std::int64_t whole_turns(double angle) { return std::llround(angle / (2 * kPi)); }

/// The turn along a set on which f has these values.
std::optional<Turn> turn_within(const Ball& values) {
  if (!is_finite(values) || acb_contains_zero(values) != 0) return std::nullopt;
  const Arithmetic m{kWalkBits};
  const Ball centre = centre_of(values);
  if (!within_slack(m.div(values, centre))) return std::nullopt;
  const Ball phase = imag_part(m.log(centre));
  return turn_between(phase, phase);
}

Step direct_step(const BallFunction& f, Complex from, Complex to) {
  const auto turn = turn_within(f.enclose(hull(to_ball(from), to_ball(to), kWalkBits), kWalkBits));
  return turn ? Step{turn, kGrowth} : Step{};
}

}  // namespace

Turn joined(const Turn& first, const Turn& second) {
  return {first.first, second.last,
          first.circuits + second.circuits + whole_turns(first.last - second.first)};
}

std::int64_t winding_of(const Turn& closed) {
  return closed.circuits + whole_turns(closed.last - closed.first);
}

bool within_slack(const Ball& x) {
  const Bound re = positive_part(x);
  return upper_bound(imag_part(x)) / re < to_bound(kSlackTangent) && mag_is_zero(re) == 0;
}

std::optional<Turn> turn_between(const Ball& first, const Ball& last) {
  for (const Ball* phase : {&first, &last}) {
    if (!(radius(*phase) < to_bound(kWidestPhase) && upper_bound(*phase) < to_bound(kLargestPhase)))
      return std::nullopt;
  }
  const double from = midpoint(first).real();
  const double to = midpoint(last).real();
  const auto reduced = [](double angle) {
    return angle - 2 * kPi * static_cast<double>(whole_turns(angle));
  };
  return Turn{reduced(from), reduced(to), whole_turns(to) - whole_turns(from)};
}

Stepper ball_stepper(const BallFunction& f) {
  return [&f](Complex from, Complex to) -> Step {
    if (const Step direct = direct_step(f, from, to); direct.turn) return direct;
    const Ball segment = hull(to_ball(from), to_ball(to), kWalkBits);
    const auto polynomial = Interpolant::round(f, segment, kMostWalkBits);
    if (!polynomial) return {};
    const ProvedPath path =
        walk([&](Complex x, Complex y) { return direct_step(*polynomial, x, y); }, from, to,
             std::abs(to - from) / 4, kInterpolantAttempts);
    return path.proved ? Step{path.turn, kGrowth} : Step{};
  };
}

ProvedPath walk(const Stepper& stepper, Complex from, Complex to, double length, long attempts) {
  // One of its parts is 0, so every point is exactly on the segment.
  const Complex direction = (to - from) / std::abs(to - from);
  std::optional<Turn> total;
  for (Complex here = from; attempts-- > 0; from = here) {
    throw_if_stopped();
    const double left = std::abs(to - here);
    const Complex next = 1.2 * length >= left ? to : here + length * direction;
    const Step step = stepper(here, next);
    length = std::abs(next - here) * step.factor;
    if (step.turn) {
      total = total ? joined(*total, *step.turn) : *step.turn;
      here = next;
      if (here == to) return {true, *total, {}};
    } else if (!(length > kShortestWalk * kEpsilon * std::abs(here) + 1e-300)) {
      break;
    }
  }
  return {false, {}, from};
}

ProvedPath walk_along(const BallFunction& f, Complex from, Complex to) {
  // It only ends a walk that would never end.
  constexpr long kMostAttempts = 1'000'000;
  // Steps shrink as far as doubles allow, which near 0 is by a thousand halvings. A zero at 0
  // is therefore looked for first.
  const Ball segment = hull(to_ball(from), to_ball(to), kWalkBits);
  if (acb_contains_zero(segment) != 0 &&
      acb_contains_zero(enclose_relative(f, Ball(), 2, kMostWalkBits)) != 0)
    return {false, {}, 0};
  return walk(ball_stepper(f), from, to, std::abs(to - from), kMostAttempts);
}

}  // namespace qzeros
