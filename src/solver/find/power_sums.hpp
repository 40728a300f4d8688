#pragma once

#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

/// Roughly the n points in the unit disc whose first n power sums are given.
std::vector<Complex> points_with_power_sums(const std::vector<Complex>& sums);

}  // namespace qzeros
