// A parsed formula: operations in the order in which they are computed.
#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "formula/builtins/builtins.hpp"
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
  kCall,
  /// Links the arguments of a call that has more than two: `left` is one argument, and `right` is
  /// the next one or a further link.
  kList,
  /// Has the value of its operand. It wraps one argument of a call while the call is differentiated
  /// in that argument, so that an equal argument in another place is not taken for the variable
  /// too.
  kMark
};

inline constexpr int kHighestDerivative = 6;
/// How often a call is differentiated in each argument.
using Orders = std::array<std::uint8_t, 4>;

class InfiniteSeries;

struct Node {
  Operation operation = Operation::kVariable;
  int left = -1;   ///< Operands are earlier nodes. Of a call, this is the last argument,
  int right = -1;  ///< and this the one before it, or a list of those.
  const Builtin* function = nullptr;
  std::string decimal = {};
  double number = 0;  ///< The decimal, or the exponent of a whole power.
  double number_error = 0;
  Orders orders = {};
  /// Set on a call inside a Continuation by jump, where the rest of that formula cancels its jump.
  bool uncut = false;
  bool swept = false;  ///< Of a kVariable: it is the parameter of a sweep, and not z.
  int whole_gaps = 0;  ///< Of a call `with_whole_gaps`, as Arb's flags. The editor sets them.
  /// Of a call of _series, whose arguments are the first index, the swept parameter, and z.
  std::shared_ptr<const InfiniteSeries> series = {};
};

struct Expression {
  std::vector<Node> nodes;  ///< The last is the result.
  std::string text = {};    ///< What it was parsed from; empty for a part or a rewriting.
  Parameters parameters = {};
  /// The functions whose constant argument could not be told from their cut, and was put on it.
  std::set<std::string> put_on_cut = {};
  std::set<std::string> unused_parameters = {};

  Expression part(int result) const;
  bool has_series() const;
};

/// The operations that one node needs, and no others.
Expression part_of(const std::vector<Node>& nodes, int result);
inline Expression Expression::part(int result) const { return part_of(nodes, result); }
/// The nodes of the arguments of a call, in their order.
std::vector<int> arguments_of(const std::vector<Node>& nodes, const Node& call);
Node number_node(const std::string& decimal);

/// The cut that a node has in its first operand.
Cut cut_of(const Node& node, bool whole_second);
/// Whether the ball of its operand, among the `values` of `enclose_node`, lies across that cut.
bool meets_its_cut(const Node& node, const std::vector<Ball>& values);
std::vector<Ball> argument_values(const std::vector<Node>& nodes, const Node& call,
                                  const std::vector<Ball>& values);
/// Encloses the values of one node, on both sides of its cut if its argument crosses that.
/// `values` has a place for a missing operand, and then one for each node.
void enclose_node(const std::vector<Node>& nodes, std::size_t index, const Ball& z, long bits,
                  std::vector<Ball>& values);
/// Finite only if the expression is analytic on the ball, as BallFunction::enclose.
Ball enclose_expression(const Expression& expression, const Ball& z, long bits);
/// The same with a value for its swept parameter.
Ball enclose_expression(const Expression& expression, const Ball& z, const Ball& swept, long bits);
/// Holds all its values, but may be finite across a cut.
Ball enclose_across_cuts(const Expression& expression, const Ball& z, long bits);

/// In doubles alone. Empty where those overflow, lose too many digits, or lack a function.
std::optional<Sample> sample_in_doubles(const Expression& expression, Complex z);

/// Parameters may depend on z and on each other if they are `parts`. One that is `swept` becomes a
/// second variable.
Expression parse_expression(const std::string& text, const Parameters& parameters, bool parts,
                            const std::string& swept = "");

}  // namespace qzeros
