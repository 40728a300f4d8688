// g near the classical zeros, for a = ∞ and for large a, from 40 nodes in place of thousands.
// docs/evaluation.md explains it under "Two local models".
#pragma once

#include <optional>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// Below this height the whole sum has few nodes, and its lines are not near the diagonal.
inline constexpr double kLowestModel = 400;

/// g(k) from the model that belongs to `height`. Empty where that model does not hold. The value
/// depends on the arguments alone, whatever was asked before.
std::optional<Sample> modelled_sum(const Shape& shape, Complex k, double height);

}  // namespace qzeros
