// The zeros of a function without poles that a count shows to be missing. They lie in rows as a
// rule, so Newton steps from good guesses find them for a few samples each.
#pragma once

#include "qzeros/solver/finder.hpp"

namespace qzeros {

/// As `search_box`, to which it leaves whatever the guesses do not find.
Findings search_rows(const AnalyticFunction& f, const Box& box, const std::vector<Root>& known,
                     double longest_step);

/// The winding number, and the sum of the zeros less that of the poles. Throws an Obstruction.
std::pair<std::int64_t, Complex> count_and_sum(const AnalyticFunction& f, const Box& box,
                                               double longest_step);

}  // namespace qzeros
