// The way of one root over the parameter, as far as it has been followed.
#pragma once

#include <optional>

#include "solver/follow/moving_values.hpp"

namespace qzeros {

/// Of a root's clearance. This is the radius of the circle on which a step looks for it, and so the
/// most by which it may be off its expected place.
inline constexpr double kLookInClearance = 0.05;

/// A root at one value of the parameter.
struct Knot {
  double t = 0;
  Complex z;
  double error = 0;
  double clearance = 0;  ///< The function's curvature shows no other root within this distance.
  Complex log_slope;     ///< Of the c in c·(w - z)^order. Along a track it has no jumps of 2πi.
  double slope_error = kInfinity;  ///< Relative.
  double miss = 0;                 ///< Its distance from where it was expected.
  bool after_jump = false;         ///< The step to it went past a meeting, without control.
  bool met = false;                ///< It took part in that meeting.
};

/// The root of that order within about `radius` of `centre`, from `count` values on that circle.
/// With 4 its error is that of a point on the way. With 5 it is measured, and takes in the noise.
std::optional<Knot> look_round(const MovingValues& f, double t, Complex centre, double radius,
                               int order, int count);

struct Track {
  int order = 1;
  double blur = 0;   ///< The error with which it was first found, which tells of the noise.
  Complex velocity;  ///< For the first step, and for that after a jump.
  bool followed = true;
  std::vector<Knot> knots;

  const Knot& last() const { return knots.back(); }
  /// Beyond the last knot. Gives the number of knots that it rests on too.
  std::pair<Complex, int> expected_at(double t) const;
  /// Between the knots, from the polynomial through the nearest four. Takes no values.
  Knot interpolated(double t) const;
  /// To the accuracy of the function, as a rule from six values.
  Knot measured(const MovingValues& f, double t) const;
};

}  // namespace qzeros
