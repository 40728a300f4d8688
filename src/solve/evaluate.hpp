// Values of a function at given points, for `qzeros eval` and for Python.
#pragma once

#include "job/problem/problem.hpp"

namespace qzeros {

/// Warns of the points that have no value. With 0 threads it takes all.
std::vector<PointValue> evaluate_points(const Problem& problem,
                                        const std::vector<DecimalPoint>& points,
                                        const ValueOptions& options, int threads);

}  // namespace qzeros
