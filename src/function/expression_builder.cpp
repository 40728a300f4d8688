#include "function/expression_builder.hpp"

#include <set>

#include "function/expression_editor.hpp"
#include "qzeros/function/decimal.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kMostExpressionNodes = 200'000;

}  // namespace

Node number_node(const std::string& decimal) {
  Node node{Operation::kNumber};
  node.decimal = decimal;
  node.number = to_double(decimal);
  const bool exact = arb_is_exact(to_real_ball(decimal, std::numeric_limits<double>::digits)) != 0;
  node.number_error = exact ? 0 : kEpsilon * std::abs(node.number) / 2;
  return node;
}

int ExpressionBuilder::add(Node node) {
  if (nodes_.size() >= kMostExpressionNodes)
    throw FormulaFault("the formula is too long with its parameters written out");
  const bool product =
      node.operation == Operation::kMultiply || node.operation == Operation::kWholePower;
  has_gamma_factor_.push_back((node.function != nullptr && node.function->name == "gamma") ||
                              (product && (has_gamma_factor_[node.left] ||
                                           (node.right >= 0 && has_gamma_factor_[node.right]))));
  nodes_.push_back(std::move(node));
  return static_cast<int>(nodes_.size()) - 1;
}

int ExpressionBuilder::pop() {
  const int top = stack_.back();
  stack_.pop_back();
  return top;
}

void ExpressionBuilder::number(std::string_view text) {
  const bool imaginary = std::isalpha(static_cast<unsigned char>(text.back())) != 0;
  if (imaginary) text.remove_suffix(1);
  const auto decimal = canonical_decimal(text);
  if (!decimal)
    throw FormulaFault("numbers must lie between 1e-300 and 1e300 in size; write 10^400 for more");
  stack_.push_back(add(number_node(*decimal)));
  if (imaginary) {
    stack_.push_back(add({Operation::kImaginaryUnit}));
    binary(Operation::kMultiply);
  }
}

void ExpressionBuilder::name(const std::string& name) {
  if (constants_ != nullptr && constants_->contains(name)) {
    const auto offset = static_cast<int>(nodes_.size());
    for (Node node : constants_->at(name).nodes) {
      if (node.left >= 0) node.left += offset;
      if (node.right >= 0) node.right += offset;
      add(node);
    }
    stack_.push_back(static_cast<int>(nodes_.size()) - 1);
  } else if (name == "z" && constants_ != nullptr) {
    stack_.push_back(add({Operation::kVariable}));
  } else if (name == "i" || name == "I") {
    stack_.push_back(add({Operation::kImaginaryUnit}));
  } else if (name == "pi") {
    stack_.push_back(add({Operation::kConstantPi}));
  } else if (name == "e") {
    stack_.push_back(add({Operation::kCall, add(number_node("1")), -1, find_builtin("exp")}));
  } else if (find_builtin(name) != nullptr) {
    throw FormulaFault("'" + name + "' is a function; write " + name + "(...)");
  } else if (constants_ == nullptr) {
    throw FormulaFault("'" + name + "' is not allowed in a parameter's value, which is a constant");
  } else {
    throw FormulaFault("unknown name '" + name +
                       "'; the variable is z, and a parameter is set with --param " + name +
                       "=VALUE");
  }
}

void ExpressionBuilder::negate() {
  const int operand = pop();
  Node node{Operation::kNegate, operand};
  if (nodes_[operand].operation == Operation::kNumber) {
    const std::string& decimal = nodes_[operand].decimal;
    node = number_node(decimal.starts_with('-') ? decimal.substr(1) : "-" + decimal);
  }
  stack_.push_back(add(node));
}

// 1/Γ is entire, but a quotient by Γ cannot be computed, or proved analytic, at the poles of Γ;
// and those are just its zeros.
int ExpressionBuilder::reciprocal(int index) {
  Node node = nodes_[index];
  if (!has_gamma_factor_[index]) return add({Operation::kDivide, add(number_node("1")), index});
  if (node.operation == Operation::kCall) {
    node.function = find_builtin("rgamma");
  } else {
    node.left = reciprocal(node.left);
    if (node.right >= 0) node.right = reciprocal(node.right);
  }
  return add(node);
}

void ExpressionBuilder::binary(Operation operation) {
  const int right = pop();
  Node node{operation, pop(), right};
  if (operation == Operation::kDivide && has_gamma_factor_[right]) {
    node = {Operation::kMultiply, node.left, reciprocal(right)};
  } else if (operation == Operation::kPower) {
    const auto exponent = half_integer_value(nodes_, right);
    if (exponent && *exponent == std::round(*exponent))
      node = {Operation::kWholePower, node.left, -1, nullptr, "", *exponent};
  }
  stack_.push_back(add(node));
}

void ExpressionBuilder::open_call(const std::string& name) {
  static const std::set<std::string> kNotAnalytic{"abs", "arg", "conj", "re", "im", "real", "imag"};
  if (kNotAnalytic.contains(name)) throw FormulaFault("'" + name + "' is not an analytic function");
  const Builtin* function = find_builtin(name);
  if (function == nullptr) {
    throw FormulaFault("unknown function '" + name + "' (for a product, write " + name +
                       "*(...)); there are " + builtin_names());
  }
  calls_.emplace_back(function, stack_.size());
}

void ExpressionBuilder::close_call() {
  const auto [function, size_before] = calls_.back();
  calls_.pop_back();
  const bool with_order = function->with_order != nullptr;
  if (stack_.size() - size_before != (with_order ? 2 : 1)) {
    throw FormulaFault(std::string(function->name) + (with_order
                                                          ? " takes two arguments, the order and z"
                                                          : " takes one argument"));
  }
  const int argument = pop();
  const int order = with_order ? pop() : -1;
  stack_.push_back(add({Operation::kCall, argument, order, function}));
}

Expression ExpressionBuilder::finish() { return part_of(nodes_, pop()); }

Expression part_of(const std::vector<Node>& nodes, int result) {
  std::vector<bool> used(result + 1);
  used[result] = true;
  for (int i = result; i >= 0; --i) {
    for (const int operand : {nodes[i].left, nodes[i].right}) {
      if (used[i] && operand >= 0) used[operand] = true;
    }
  }
  Expression expression;
  std::vector<int> place(result + 1);
  for (int i = 0; i <= result; ++i) {
    if (!used[i]) continue;
    place[i] = static_cast<int>(expression.nodes.size());
    Node& node = expression.nodes.emplace_back(nodes[i]);
    if (node.left >= 0) node.left = place[node.left];
    if (node.right >= 0) node.right = place[node.right];
  }
  return expression;
}

}  // namespace qzeros
