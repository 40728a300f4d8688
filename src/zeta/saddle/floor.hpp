// High in a strip that is tall against a, the floor of the contour and the poles of G below the
// real axis count too.
#pragma once

#include "qzeros/zeta/saddle.hpp"

namespace qzeros {

/// Whether the terms have the factor K.
enum class SumKernel { kWith, kWithout };

/// g without the floor, as `saddle_sum` and `precise_saddle_sum` compute it.
std::optional<SaddleSum> upper_sum(const Shape& shape, Complex k, SumKernel with);
std::optional<SaddleSum> precise_upper_sum(const Shape& shape, Complex k, SumKernel with);

/// g by one of those two, with the floor where it matters.
std::optional<SaddleSum> with_floor(const Shape& shape, Complex k, decltype(upper_sum)& upper);

}  // namespace qzeros
