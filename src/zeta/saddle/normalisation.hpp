// The smooth factor between ζ# and the saddle-point form's g.
#pragma once

#include "qzeros/zeta/shape.hpp"
#include "zeta/saddle/q_gamma.hpp"

namespace qzeros {

/// Both need `has_saddle_form` or `has_hairpin_only`. This is log(ζ#(k)/g(k)).
LogWithSlope log_normalisation(const Shape& shape, Complex point);
/// g to at least five digits, by the cheapest evaluator that gives them.
Sample reduced_value(const Shape& shape, Complex k);

}  // namespace qzeros
