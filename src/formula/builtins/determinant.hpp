// Determinants. The entries come row by row.
#pragma once

#include "formula/builtins/builtins.hpp"

namespace qzeros {

Ball determinant(std::span<const Ball> entries, long bits);

/// In doubles, with its derivative and its whole error from those of the entries, whose
/// exponents must be 0. NaN for a matrix
/// that doubles cannot tell from a singular one.
FastValue fast_determinant(std::span<const FastValue> entries);

}  // namespace qzeros
