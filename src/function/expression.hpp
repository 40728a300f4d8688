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
  std::string text = {};    ///< What it was parsed from; empty for a part or a rewriting.
  Parameters parameters = {};

  Expression part(int result) const;
};

/// The operations that one node needs, and no others.
Expression part_of(const std::vector<Node>& nodes, int result);
inline Expression Expression::part(int result) const { return part_of(nodes, result); }
Node number_node(const std::string& decimal);

/// The cut that a node has in its first operand.
Cut cut_of(const Node& node, bool whole_second);
/// Encloses the values of one node, on both sides of its cut if its argument crosses that.
void enclose_node(const Node& node, const Ball& z, const Ball& x, const Ball& y, long bits,
                  Ball& result);
/// Finite only if the expression is analytic on the ball, as BallFunction::enclose.
Ball enclose_expression(const Expression& expression, const Ball& z, long bits);
/// Holds all its values, but may be finite across a cut.
Ball enclose_across_cuts(const Expression& expression, const Ball& z, long bits);

Expression parse_expression(const std::string& text, const Parameters& parameters);

}  // namespace qzeros
