// A formula as a product of whole powers of factors that have no poles. Sums along a boundary
// cannot see a pole with a zero beside it. For such a factor they miss nothing.
#pragma once

#include <cstdint>

#include "formula/expression.hpp"

namespace qzeros {

/// Poles can remain only inside the argument of a function, where they are essential singularities
/// or branch points. `sheets_over` finds those.
struct Factor {
  Formula formula;
  std::int32_t exponent = 1;
};

/// Constant factors are left out, unless they are zero or not finite.
std::vector<Factor> factors_of(const Expression& expression);

}  // namespace qzeros
