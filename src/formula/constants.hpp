// What can be known exactly of the constants in a formula.
#pragma once

#include "formula/expression.hpp"

namespace qzeros {

inline constexpr long kConstantBits = 256;

/// A variable, or what stands for one while a call is differentiated.
inline bool is_unknown(const Node& node) {
  return node.operation == Operation::kVariable || node.operation == Operation::kMark;
}

Ball constant_value(const Expression& constant);
/// The value of a node without z, if that is proved to be a multiple of 1/2 of moderate size.
std::optional<double> half_integer_value(const std::vector<Node>& nodes, int index);
/// Which of a - b, a - c, b - c and a + b - c are whole for all values of the variables, as Arb's
/// flags for ₂F₁. Its formulas divide by zero there, and no ball can show it that.
int whole_gaps_of(const std::vector<Node>& nodes, const std::vector<int>& parameters);

}  // namespace qzeros
