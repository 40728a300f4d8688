// The smooth factor between ζ# and the saddle-point form's g.
#pragma once

#include "qzeros/zeta/shape.hpp"
#include "zeta/saddle/q_gamma.hpp"

namespace qzeros {

/// log(ζ#(k)/g(k)). Needs has_saddle_form(shape).
LogWithSlope log_normalisation(const Shape& shape, Complex point);

}  // namespace qzeros
