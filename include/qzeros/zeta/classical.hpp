// The limits of the zeros of ζ# as a → ∞: the zeros of (1 - 2^(1-s))·ζ(s) at s = k + 1/2.
#pragma once

#include <cstdint>
#include <vector>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// Indices come from Rosser's rule, which is known to hold up to the 13,999,525th Gram point.
inline constexpr std::int64_t kMostClassicalIndex = 10'000'000;

/// The ordinates of the classical zeros `first` to `last`, counted from 1. An ordinate has the same
/// bits in every range that holds it.
std::vector<double> zeta_ordinates(std::int64_t first, std::int64_t last);

/// 2πn/log 2, the ordinate of the n-th zero of 1 - 2^(1-s).
double eta_ordinate(std::int64_t index);

/// How many ordinates lie below `height`.
std::int64_t count_zeta_below(double height);
std::int64_t count_eta_below(double height);

/// The height of the classical zero of that index, to within a few spacings.
double approximate_ordinate(std::int64_t index);

/// The mean distance between neighbouring limits, of both families together.
double mean_spacing(double height);

/// The paper's za, formula (3): where the tangent in 1/a at the limit leads.
Complex linear_approximation(const Shape& shape, Complex limit);

}  // namespace qzeros
