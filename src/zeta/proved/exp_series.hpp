// The Taylor series of the exponential of a polynomial, with a bound on what is cut off.
#pragma once

#include "function/ball_arithmetic.hpp"

namespace qzeros {

/// Adds the first coefficients of factor·exp(p(t)) to `sum`, enough for an error of about e^-nats
/// times the factor. p has no constant. Returns a bound on the other terms, for |t| ≤ 1.
Bound add_exp_series(std::vector<Ball>& sum, const Ball& factor, std::vector<Ball> p, double nats,
                     long bits);

}  // namespace qzeros
