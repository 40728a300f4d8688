// f' at the simple zeros of a formula or of compiled code, and the residues at its simple poles.
#pragma once

#include "qzeros/solver/finder.hpp"

namespace qzeros {

/// For a root whose neighbours are not known.
Derivative derivative_at(const AnalyticFunction& f, const Root& root);

/// For the findings of a search, which with the `known` roots are all that the box holds.
Findings with_derivatives(const AnalyticFunction& f, Findings found, const Box& box,
                          const std::vector<Root>& known = {});

}  // namespace qzeros
