// The certificate of a double zero of a formula with one complex parameter.
#pragma once

#include "qzeros/function/formula.hpp"
#include "solver/follow/double_zero.hpp"

namespace qzeros {

/// If it is proved that exactly one pair of z and the parameter within the errors has f = f' = 0,
/// and that f'' is not 0 there, this marks it as certified. It may widen the errors for that.
void certify_double_zero(const std::string& text, const Parameters& parameters,
                         const std::string& name, DoubleZero& zero);

}  // namespace qzeros
