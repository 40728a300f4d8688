// Where a·d is small against Im k, whole rows of zeros lie far from those of the first pole. There
// the residues of the saddle-point form cancel by many digits, and their sum is a few saddle terms.
#pragma once

#include <optional>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// g(k) to a few digits, as the sum over the saddles of the terms of G alone. Empty unless those
/// soon fall, and leave all poles far behind. It holds above the strip too, and serves only paths.
std::optional<Sample> sum_of_saddle_terms(const Shape& shape, Complex k);

}  // namespace qzeros
