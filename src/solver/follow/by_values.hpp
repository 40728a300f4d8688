// Following one root of a costly function over a parameter. With no balls, nothing is proved.
#pragma once

#include "solver/follow/follow.hpp"
#include "solver/follow/moving_values.hpp"

namespace qzeros {

/// From the root at the value `first`, to each of the values.
std::vector<FollowedRoot> follow_by_values(const MovingValues& f, double first, const Root& root,
                                           const std::vector<double>& values);

}  // namespace qzeros
