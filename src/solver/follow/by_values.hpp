// Following a simple root of a costly function over a parameter. With no balls, nothing is proved.
#pragma once

#include "solver/follow/follow.hpp"
#include "solver/values/error_model.hpp"

namespace qzeros {

using ValuesAt =
    std::function<std::vector<PointData>(const std::vector<WantedPoint>& points, double parameter)>;

/// From the root at the value `first`, to each of the values.
std::vector<FollowedRoot> follow_by_values(const ValuesAt& f, Noise noise, double first,
                                           const Root& root, const std::vector<double>& values);

}  // namespace qzeros
