// From the roots of single parcels to the list of a region.
#pragma once

#include "solver/values/error_model.hpp"

namespace qzeros {

/// A root near the line between two parcels is found from both sides, and may be a cluster from
/// only one. The side that has more of it counts.
void add_from_neighbour(const std::vector<Root>& found, std::vector<Root>& roots);

/// Roots of one kind whose errors overlap become one. A root with the error 0 is a named pole.
void add_joined(Root root, std::vector<Root>& roots);

}  // namespace qzeros
