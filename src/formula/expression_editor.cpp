#include "formula/expression_editor.hpp"

#include <flint/fmpq.h>

#include <algorithm>
#include <queue>

#include "function/ball_arithmetic.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr double kLargestHalfInteger = 1e9;
constexpr long kMostRationalBits = 1 << 14;
constexpr long kConstantBits = 256;
constexpr long kMostCutBits =
    4000;  // Below the most that a sample takes, so that it can tell the side.
constexpr std::size_t kMostExpressionNodes = 400'000;

void init_rational(fmpq* x) { fmpq_init(x); }
void clear_rational(fmpq* x) { fmpq_clear(x); }
void set_rational(fmpq* x, const fmpq* y) { fmpq_set(x, y); }
using Rational = ArbValue<fmpq, init_rational, clear_rational, set_rational>;

Rational from_decimal(std::string text) {
  const std::size_t mark = text.find('e');
  long exponent = mark == std::string::npos ? 0 : std::stol(text.substr(mark + 1));
  text = text.substr(0, mark);
  if (const std::size_t point = text.find('.'); point != std::string::npos)
    exponent -= std::ssize(text.erase(point, 1)) - static_cast<long>(point);
  Rational value;
  fmpq_set_si(value, 10, 1);
  fmpq_pow_si(value, value, exponent);
  Rational digits;
  fmpz_set_str(&digits->num, text.c_str(), 10);
  fmpq_mul(value, value, digits);
  return value;
}

/// Empty unless the node is made of decimals by arithmetic alone.
std::optional<Rational> rational_value(const Node& node, const Rational& x, const Rational& y) {
  Rational result;
  const auto height = static_cast<double>(fmpq_height_bits(x) + fmpq_height_bits(y));
  if (height > kMostRationalBits) return std::nullopt;
  switch (node.operation) {
    case Operation::kNumber:
      return from_decimal(node.decimal);
    case Operation::kNegate:
      fmpq_neg(result, x);
      return result;
    case Operation::kAdd:
      fmpq_add(result, x, y);
      return result;
    case Operation::kSubtract:
      fmpq_sub(result, x, y);
      return result;
    case Operation::kMultiply:
      fmpq_mul(result, x, y);
      return result;
    case Operation::kDivide:
      if (fmpq_is_zero(y) != 0) return std::nullopt;
      fmpq_div(result, x, y);
      return result;
    case Operation::kWholePower:
      if (fmpq_is_zero(x) != 0 || height * std::abs(node.number) > kMostRationalBits)
        return std::nullopt;
      fmpq_pow_si(result, x, static_cast<long>(node.number));
      return result;
    default:
      return std::nullopt;
  }
}

std::vector<int> nodes_needed(const std::vector<Node>& nodes, int result) {
  std::vector<int> needed;
  std::priority_queue<int> open;
  for (open.push(result); !open.empty();) {
    const int index = needed.emplace_back(open.top());
    while (!open.empty() && open.top() == index) open.pop();
    for (const int operand : {nodes[index].left, nodes[index].right}) {
      if (operand >= 0) open.push(operand);
    }
  }
  std::ranges::reverse(needed);
  return needed;
}

Ball constant_value(const Expression& constant) {
  std::vector<Rational> values(1);
  for (const Node& node : constant.nodes) {
    auto value = rational_value(node, values[node.left + 1], values[node.right + 1]);
    if (!value) return enclose_expression(constant, Ball(), kConstantBits);
    values.push_back(std::move(*value));
  }
  Ball value;
  acb_set_fmpq(value, values.back(), kConstantBits);
  return value;
}

}  // namespace

std::vector<int> arguments_of(const std::vector<Node>& nodes, const Node& call) {
  std::vector<int> arguments;
  int earlier = call.right;
  for (; earlier >= 0 && nodes[earlier].operation == Operation::kList;
       earlier = nodes[earlier].right)
    arguments.push_back(nodes[earlier].left);
  if (earlier >= 0) arguments.push_back(earlier);
  arguments.push_back(call.left);
  return arguments;
}

Expression part_of(const std::vector<Node>& nodes, int result) {
  Expression expression;
  const std::vector<int> needed = nodes_needed(nodes, result);
  for (const int index : needed) {
    Node& node = expression.nodes.emplace_back(nodes[index]);
    for (int* operand : {&node.left, &node.right}) {
      if (*operand >= 0)
        *operand = static_cast<int>(std::ranges::lower_bound(needed, *operand) - needed.begin());
    }
  }
  return expression;
}

std::vector<bool> varying_nodes(const std::vector<Node>& nodes) {
  std::vector<bool> varies;
  varies.reserve(nodes.size());
  for (const Node& node : nodes) {
    varies.push_back(node.operation == Operation::kVariable ||
                     (node.left >= 0 && varies[node.left]) ||
                     (node.right >= 0 && varies[node.right]));
  }
  return varies;
}

std::optional<double> half_integer_value(const std::vector<Node>& nodes, int index) {
  const Expression part = nodes[index].operation == Operation::kNumber ? Expression{{nodes[index]}}
                                                                       : part_of(nodes, index);
  if (std::ranges::count(part.nodes, Operation::kVariable, &Node::operation) > 0)
    return std::nullopt;
  Ball twice = constant_value(part);
  acb_mul_2exp_si(twice, twice, 1);
  const double value = midpoint(twice).real() / 2;
  if (acb_is_int(twice) == 0 || !(std::abs(value) <= kLargestHalfInteger)) return std::nullopt;
  return value;
}

int ExpressionEditor::add(const Node& node) {
  const auto [place, fresh] = places_.try_emplace(
      {node.operation, node.left, node.right, node.function == nullptr ? "" : node.function->name,
       node.decimal, node.number, node.orders, node.uncut, node.swept},
      static_cast<int>(nodes_.size()));
  if (fresh) {
    if (nodes_.size() == kMostExpressionNodes)
      throw FormulaFault(
          "the formula is too long with its parts, sums and derivatives written out");
    varies_.push_back(node.operation == Operation::kVariable ||
                      (node.left >= 0 && varies_[node.left]) ||
                      (node.right >= 0 && varies_[node.right]));
    nodes_.push_back(node);
  }
  return place->second;
}

int ExpressionEditor::copy(Node node, const std::vector<int>& places) {
  if (node.left >= 0) node.left = places[node.left];
  if (node.right >= 0) node.right = places[node.right];
  return add(node);
}

int ExpressionEditor::call(const Builtin& function, const std::vector<int>& arguments) {
  int earlier = -1;
  for (std::size_t i = arguments.size() - 1; i-- > 0;)
    earlier = earlier < 0 ? arguments[i] : add({Operation::kList, arguments[i], earlier});
  Node node{Operation::kCall, arguments.back(), earlier, &function};
  node.uncut = &function == continued_;
  return add(node);
}

int ExpressionEditor::settled_on_cut(int index) {
  Node node = nodes_[index];
  if (cut_of(node, false) == Cut::kNone || varies(node.left)) return index;
  const auto order = node.right < 0 ? std::nullopt : half_integer_value(nodes_, node.right);
  const Cut cut = cut_of(node, order && *order == std::round(*order));
  const Expression argument = finish(node.left);
  for (const long bits : {kConstantBits, kMostCutBits}) {
    const Ball value = enclose_expression(argument, Ball(), bits);
    if (is_finite(value) && (!straddles(cut, value) || acb_contains_zero(value) != 0)) return index;
    if (!is_finite(value) && bits == kMostCutBits) return index;
  }
  put_on_cut_.emplace(node.function == nullptr ? "^" : trim(node.function->name, "_"));
  node.left = splice(cut == Cut::kImaginaryOutside ? "i*_real(-i*z)" : "_real(z)", {node.left});
  return add(node);
}

int ExpressionEditor::splice_for(const Node& call, const Continuation& form, int sign) {
  const std::vector<int> arguments = arguments_of(call);
  continued_ = form.kind == Continuation::Kind::kByJump ? call.function : nullptr;
  const int result = differentiated(
      arguments, {call.orders.begin(), call.orders.end()},
      [&](const std::vector<int>& marked) { return splice(form.formula, marked, sign); });
  continued_ = nullptr;
  return result;
}

int ExpressionEditor::differentiated(std::vector<int> arguments,
                                     const std::vector<std::size_t>& orders,
                                     const std::function<int(const std::vector<int>&)>& build) {
  std::map<int, int> places;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (orders.at(i) == 0) continue;
    const int plain = arguments[i];
    arguments[i] = add({Operation::kMark, plain, -1, nullptr, "", static_cast<double>(++marks_)});
    places[arguments[i]] = plain;
  }
  int result = build(arguments);
  if (places.empty()) return result;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    for (std::size_t n = 0; n < orders[i]; ++n) result = derivative(result, arguments[i]);
  }
  // The marks are taken out again.
  for (const int index : needed_by(result)) {
    if (places.contains(index)) continue;
    Node node = nodes_[index];
    if (node.left >= 0) node.left = places.at(node.left);
    if (node.right >= 0) node.right = places.at(node.right);
    places[index] = add(node);
  }
  return places.at(result);
}

std::vector<int> ExpressionEditor::needed_by(int result) const {
  return nodes_needed(nodes_, result);
}

Expression with_replaced(const Expression& expression, int index, const Continuation& form,
                         int sign) {
  ExpressionEditor editor;
  std::vector<int> places;
  places.reserve(expression.nodes.size());
  for (const Node& node : expression.nodes) {
    places.push_back(editor.copy(node, places));
    if (std::ssize(places) == index + 1)
      places.back() = editor.splice_for(Node(editor[places.back()]), form, sign);
  }
  return editor.finish(places.back());
}

}  // namespace qzeros
