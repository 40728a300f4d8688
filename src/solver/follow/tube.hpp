// Proof that one root, and no other, stays near a chord while the parameter moves along it.
#pragma once

#include "solver/follow/moving_function.hpp"

namespace qzeros {

enum class TubeProof { kProved, kNotAnalytic, kUndecided };

/// Proved only if, for every |t| ≤ 1, the disc of this radius round z + dz·t holds exactly one root
/// of f(·, k + dk·t). `slope` is roughly ∂f/∂z there; a poor one gives no proof, never a wrong one.
/// With dz and dk both 0, the tube is one disc.
TubeProof prove_tube(const MovingFunction& f, const Chord& chord, const Ball& radius,
                     const Ball& slope, long bits);

}  // namespace qzeros
