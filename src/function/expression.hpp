// A parsed formula: operations in the order in which they are computed.
#pragma once

#include <string>
#include <vector>

#include "function/builtins.hpp"
#include "qzeros/function/formula.hpp"

namespace qzeros {

enum class Operation {
  kVariable,
  kNumber,
  kImaginaryUnit,
  kConstantPi,
  kNegate,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kPower,
  kWholePower,
  kCall
};

struct Node {
  Operation operation = Operation::kVariable;
  int left = -1;   ///< Operands are earlier nodes. Of a call, this is the argument
  int right = -1;  ///< and this the order.
  const Builtin* function = nullptr;
  std::string decimal = {};
  double number = 0;  ///< The decimal, or the exponent of a whole power.
  double number_error = 0;
};

struct Expression {
  std::vector<Node> nodes;  ///< The last is the result.

  /// The operations that one node needs, and no others.
  Expression part(int result) const;
};

Expression parse_expression(const std::string& text, const Parameters& parameters);

}  // namespace qzeros
