// Following one zero of ζ# in 1/a, from its classical limit. This is what gives a zero its name.
#pragma once

#include <cstdint>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

enum class PathEnd : std::uint8_t { kArrived, kLeftStrip, kLost };

struct Path {
  PathEnd end = PathEnd::kLost;
  Complex k;             ///< The last point of the path.
  double clearance = 0;  ///< Roughly the distance from there to the nearest other zero.
  int steps = 0;
};

/// `linear` is linear_approximation(shape, limit). A `caution` above 1 shortens the steps.
Path follow_zero(const Shape& shape, Complex limit, Complex linear, double caution = 1);

}  // namespace qzeros
