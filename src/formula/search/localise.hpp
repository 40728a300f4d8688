// A formula, rewritten so that its factors suit one box.
#pragma once

#include "formula/expression.hpp"
#include "qzeros/solver/box.hpp"

namespace qzeros {

/// The terms of an infinite series that have poles or cuts near the box are written out. A function
/// that has no pole there loses its costly denominator. Empty if there is nothing to change.
std::optional<Expression> localised(const Expression& expression, const Box& box);

}  // namespace qzeros
