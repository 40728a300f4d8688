// Proving that something holds all over a box, by cutting the box until balls show it.
#pragma once

#include "qzeros/function/ball.hpp"
#include "qzeros/solver/phase.hpp"

namespace qzeros {

// The width of a wide ball comes from its argument, so more bits would not narrow it.
inline constexpr long kCoverBits = 96;

Ball ball_round(const Box& box);

/// Cuts the longer side, off its middle, where symmetric problems have their roots.
std::pair<Box, Box> halves_of(const Box& box);

/// Proved if the box is covered by balls for which `holds` is true.
ProvedPath prove_everywhere(const Box& box, const std::function<bool(const Ball&)>& holds);

}  // namespace qzeros
