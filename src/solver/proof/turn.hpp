// How far the phase of a function turns along a segment, with proof. Sums of such turns are whole
// numbers that no rounding can change. docs/certificates.md has the argument under "The count".
#pragma once

#include <functional>
#include <optional>

#include "qzeros/function/ball.hpp"
#include "qzeros/solver/phase.hpp"

namespace qzeros {

/// The turn along one path and then along another that begins at its end.
Turn joined(const Turn& first, const Turn& second);
/// The winding number of a path that ends where it began.
std::int64_t winding_of(const Turn& closed);

/// Whether all of the ball has a phase of less than 1.4 in size.
bool within_slack(const Ball& x);
/// From two phases that are within 1.4 of one continuous branch. Empty if they are not narrow.
std::optional<Turn> turn_between(const Ball& first, const Ball& last);

/// The outcome of one attempt at a segment.
struct Step {
  std::optional<Turn> turn;
  double factor = 0.4;  ///< The next attempt should be this many times as long.
};
using Stepper = std::function<Step(Complex from, Complex to)>;

/// Encloses f on a segment, directly or else through a polynomial. It refers to `f`.
Stepper ball_stepper(const BallFunction& f);

/// Along a horizontal or vertical segment, in at most `attempts` steps, the first of `length`.
ProvedPath walk(const Stepper& stepper, Complex from, Complex to, double length, long attempts);

/// The same for any function that has enclosures.
ProvedPath walk_along(const BallFunction& f, Complex from, Complex to);

}  // namespace qzeros
