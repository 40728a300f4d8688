// The cut-off minus has a pole at x = 0, which answers to the pole of ζ. Its residue rules low on
// the left, and brings a row of zeros that have no classical limit.
#pragma once

#include <optional>

#include "qzeros/zeta/shape.hpp"
#include "zeta/saddle/q_gamma.hpp"

namespace qzeros {

/// The log of its term in the saddle-point form, in the units of the nodes' logs. Empty if there is
/// no such pole, or if it is far below rounding error.
std::optional<LogWithSlope> log_of_origin_term(const Shape& shape, Complex k);

}  // namespace qzeros
