// Following a simple root of a costly function over a parameter. With no balls, nothing is proved.
#pragma once

#include "solver/follow/follow.hpp"
#include "solver/values/value_table.hpp"

namespace qzeros {

using ValuesAt =
    std::function<std::vector<Scaled>(const std::vector<Complex>& points, double parameter)>;

/// From the root within `error` of z at the value `first`, to each of the values.
std::vector<FollowedRoot> follow_by_values(const ValuesAt& f, double first, Complex z, double error,
                                           const std::vector<double>& values);

}  // namespace qzeros
