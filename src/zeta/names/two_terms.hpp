// Right of Re k = 1.5, g is the first pole's 1 plus the first saddle's T, and the rest is small. A
// zero there solves log T = iπ(2n + 1) + small, and n cannot change along its path.
#pragma once

#include <optional>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// Where the zero at k of the shape `from` lies for the shape `to`, to a small part of a spacing.
/// Empty if the two terms do not rule at both ends. The poles at the top of the strip are ignored.
std::optional<Complex> carry_zero(const Shape& from, Complex k, const Shape& to);

/// About the height of the limits whose zeros end at `height`.
double limit_height(const Shape& shape, double height);

}  // namespace qzeros
