// The roots that a cluster is made of, where doubles cannot tell them apart.
#pragma once

#include <vector>

#include "solver/proof/root_refiner.hpp"

namespace qzeros {

/// Guesses with their `start` set, whose orders add up to that of the cluster. Roots that lie
/// within the finest position of each other stay one. Empty if they cannot be found.
std::vector<RootGuess> split_cluster(const BallFunction& f, const RootGuess& cluster);

}  // namespace qzeros
