// What balls can still tell of a step that has no tube.
#pragma once

#include "solver/follow/moving_function.hpp"

namespace qzeros {

/// Whether the root may leave the chord between its ends: |f| exceeds 2^log2_most at some point of
/// it, or its balls stay finite and that large on a piece of k as short as 2^log2_least. False
/// proves nothing.
bool strays_from_chord(const MovingFunction& f, const Chord& chord, double log2_most,
                       double log2_least, long bits);

}  // namespace qzeros
