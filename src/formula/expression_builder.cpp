#include "formula/expression_builder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "base/suggest.hpp"
#include "qzeros/function/decimal.hpp"

namespace qzeros {

Node number_node(const std::string& decimal) {
  Node node{Operation::kNumber};
  node.decimal = decimal;
  node.number = to_double(decimal);
  const bool exact = arb_is_exact(to_real_ball(decimal, std::numeric_limits<double>::digits)) != 0;
  node.number_error = exact ? 0 : kEpsilon * std::abs(node.number) / 2;
  return node;
}

int ExpressionBuilder::pop() {
  const int top = stack_.back();
  stack_.pop_back();
  return top;
}

std::optional<long> ExpressionBuilder::whole_value(int index) const {
  const auto value =
      editor_.varies(index) ? std::nullopt : half_integer_value(editor_.nodes(), index);
  return value && *value == std::round(*value) ? std::optional(std::lround(*value)) : std::nullopt;
}

long ExpressionBuilder::pop_whole(const std::string& what) {
  const auto value = whole_value(pop());
  if (!value) throw FormulaFault(what + " must be a whole number, and must not depend on z");
  return *value;
}

void ExpressionBuilder::number(std::string_view text) {
  const bool imaginary = std::isalpha(static_cast<unsigned char>(text.back())) != 0;
  if (imaginary) text.remove_suffix(1);
  const auto decimal = canonical_decimal(text);
  if (!decimal)
    throw FormulaFault("numbers must lie between 1e-300 and 1e300 in size; write 10^400 for more");
  push(editor_.add(number_node(*decimal)));
  if (imaginary) {
    push(editor_.add({Operation::kImaginaryUnit}));
    binary(Operation::kMultiply);
  }
}

void ExpressionBuilder::name(const std::string& name) {
  const auto index = std::find_if(indices.rbegin(), indices.rend(),
                                  [&](const auto& x) { return x.first == name; });
  if (index != indices.rend()) return push(index->second);
  if (const auto node = names_(name)) return push(*node);
  if (name == "i" || name == "I") return push(editor_.add({Operation::kImaginaryUnit}));
  if (name == "pi") return push(editor_.add({Operation::kConstantPi}));
  if (name == "e") return push(editor_.call(*find_builtin("exp"), {editor_.number("1")}));
  if (find_builtin(name) != nullptr)
    throw FormulaFault("'" + name + "' is a function; write " + name + "(...)");
  if (name == "inf") throw FormulaFault("inf can only be the upper bound of sum or prod");
  throw FormulaFault("unknown name '" + name +
                     "'; the variable is z, and a parameter is set with --param " + name +
                     "=VALUE");
}

void ExpressionBuilder::negate() {
  const int operand = pop();
  const std::string decimal = editor_[operand].decimal;
  if (decimal.empty()) return push(editor_.add({Operation::kNegate, operand}));
  push(editor_.number(decimal.starts_with('-') ? decimal.substr(1) : "-" + decimal));
}

bool ExpressionBuilder::has_gamma_factor(int index) {
  while (std::ssize(has_gamma_factor_) <= index) {
    const Node& node = editor_[static_cast<int>(has_gamma_factor_.size())];
    const bool product =
        node.operation == Operation::kMultiply || node.operation == Operation::kWholePower;
    has_gamma_factor_.push_back((node.function != nullptr && !node.function->reciprocal.empty() &&
                                 node.orders == Orders{}) ||
                                (product && (has_gamma_factor_[node.left] ||
                                             (node.right >= 0 && has_gamma_factor_[node.right]))));
  }
  return has_gamma_factor_[index];
}

// 1/Γ is entire, but a quotient by Γ cannot be computed, or proved analytic, at the poles of Γ;
// and those are just its zeros.
int ExpressionBuilder::reciprocal(int index) {
  Node node = editor_[index];
  if (!has_gamma_factor(index))
    return editor_.add({Operation::kDivide, editor_.number("1"), index});
  if (node.operation == Operation::kCall) {
    node.function = find_builtin(node.function->reciprocal);
  } else {
    node.left = reciprocal(node.left);
    if (node.right >= 0) node.right = reciprocal(node.right);
  }
  return editor_.add(node);
}

void ExpressionBuilder::binary(Operation operation) {
  const int right = pop();
  Node node{operation, pop(), right};
  if (operation == Operation::kDivide && has_gamma_factor(right)) {
    node = {Operation::kMultiply, node.left, reciprocal(right)};
  } else if (const auto exponent =
                 operation == Operation::kPower ? whole_value(right) : std::nullopt) {
    node = {Operation::kWholePower, node.left, -1, nullptr, "", static_cast<double>(*exponent)};
  }
  push(editor_.settled_on_cut(editor_.add(node)));
}

void ExpressionBuilder::open_call(const std::string& callee) {
  static const std::set<std::string> kNotAnalytic{"abs", "arg", "conj", "re", "im", "real", "imag"};
  const std::string name = callee.substr(0, callee.find('\''));
  if (kNotAnalytic.contains(name)) throw FormulaFault("'" + name + "' is not an analytic function");
  if (name != "diff" && (find_builtin(name) == nullptr || (name.starts_with('_') && !hidden_))) {
    const std::string guess = suggestion(name, function_names());
    throw FormulaFault(fmt::format(
        "unknown function '{0}' (for a product, write {0}*(...)){1}", name,
        guess.empty() ? fmt::format("; there are {}", fmt::join(function_names(), ", ")) : guess));
  }
  calls_.push_back({name, callee.size() - name.size(), stack_.size()});
}

int ExpressionBuilder::apply(const Builtin& function, std::vector<int> arguments) {
  std::vector<Argument> known(arguments.size());
  for (std::size_t i = 0; i < arguments.size() && arguments.size() > 1; ++i) {
    // A whole number such as 1/3 + 2/3 must reach Arb as an exact one.
    const auto whole = known[i].whole = whole_value(arguments[i]);
    if (whole) arguments[i] = editor_.number(std::to_string(*whole));
    if (function.for_constants == nullptr) continue;
    const Expression part = editor_.finish(arguments[i]);
    if (!editor_.varies(arguments[i])) known[i].constant = constant_value(part);
    known[i].has_z = std::ranges::any_of(
        part.nodes, [](const Node& x) { return x.operation == Operation::kVariable && !x.swept; });
  }
  const bool whole_order = known[0].whole.value_or(-1) >= 0;
  std::string text(whole_order && !function.for_whole_order.empty() ? function.for_whole_order
                                                                    : function.definition);
  if (function.for_constants != nullptr) text = function.for_constants(known).value_or(text);
  return text.empty() ? editor_.settled_on_cut(editor_.call(function, arguments))
                      : editor_.splice(text, arguments);
}

void ExpressionBuilder::close_call() {
  static constexpr std::array kCounts{"one argument", "two arguments", "three arguments",
                                      "four arguments", "five arguments"};
  const OpenCall call = calls_.back();
  calls_.pop_back();
  const std::vector<int> arguments(stack_.begin() + static_cast<std::ptrdiff_t>(call.stack_size),
                                   stack_.end());
  stack_.resize(call.stack_size);
  if (call.name == "diff") {
    if (arguments.size() != 1 || call.primes > 0)
      throw FormulaFault("diff takes one argument, a formula in z");
    return push(editor_.derivative(arguments[0], editor_.add({Operation::kVariable})));
  }
  const Builtin* function = find_builtin(call.name, arguments.size());
  if (function == nullptr)
    throw FormulaFault(call.name + " takes " + kCounts.at(find_builtin(call.name)->arguments - 1));

  std::vector<std::size_t> orders(arguments.size());
  orders.at(function->primed.value_or(orders.size() - 1)) = call.primes;
  push(editor_.differentiated(
      arguments, orders, [&](const std::vector<int>& marked) { return apply(*function, marked); }));
}

}  // namespace qzeros
