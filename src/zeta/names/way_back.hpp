// The way back: from a zero that a search found, to the classical limit that it comes from.
#pragma once

#include <optional>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// About the limit of the zero at k as a grows. Empty if its path is lost, or needs too many values
/// in multiple precision. It is only a proposal: a name rests on `follow_zero` from that limit.
std::optional<Complex> follow_zero_back(const Shape& shape, Complex k);

}  // namespace qzeros
