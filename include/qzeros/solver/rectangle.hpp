// One integration of the paper: the angles round a rectangle, and the zero inside it.
#pragma once

#include <cstdint>
#include <vector>

#include "qzeros/solver/phase.hpp"

namespace qzeros {

/// Minus the sum of arg f at four points, one on each side, which move anticlockwise together.
struct Angle {
  std::int32_t point = 0;  ///< From 1 to c + 1.
  std::int32_t part = 0;   ///< 0 at the point itself, else its place in the step that was cut.
  double value = 0;
};

struct RectangleIntegral {
  std::vector<Angle> angles;
  std::int32_t zeros = 0;      ///< The winding number; the paper's char is 1 - zeros.
  std::int32_t roughness = 0;  ///< The paper's fo: it grades the largest step of the angles.
  Complex zero{kNaN, kNaN};    ///< (1/2πi)∮ k d log f, over the winding number.
};

/// Integrates round a rectangle with `side_points` (the paper's c) steps a side. Throws an
/// Obstruction if a zero lies on it.
RectangleIntegral integrate_rectangle(const AnalyticFunction& f, const Box& box, int side_points);

}  // namespace qzeros
