// Balls cannot show that exp(sin(z)/z) is analytic at 0. A search of the argument can.
#pragma once

#include "formula/expression.hpp"
#include "qzeros/solver/box.hpp"

namespace qzeros {

/// Whether no argument of a function in this factor has a pole in the box, or meets a cut there.
bool only_seems_singular(const Expression& factor, const Box& box, int digits);

}  // namespace qzeros
