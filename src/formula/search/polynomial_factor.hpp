// A factor that is a polynomial in z, and is long or cancels. All its zeros together cost
// less than a search of one pane.
#pragma once

#include <optional>

#include "qzeros/function/formula.hpp"
#include "qzeros/solver/finder.hpp"

namespace qzeros {

/// With so many zeros in the box, or more, it pays to find all zeros of the factor. Empty if it
/// never does, or if the factor is no polynomial.
std::optional<std::int64_t> zeros_worth_solving_for(const Formula& factor, const Box& box);

/// Of such a factor, as `zeros_of_polynomial` gives them. They are kept for the next box.
std::optional<std::vector<Root>> all_zeros_of(const Formula& factor);

}  // namespace qzeros
