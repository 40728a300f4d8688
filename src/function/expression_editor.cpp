#include "function/expression_editor.hpp"

#include <flint/fmpq.h>

#include <algorithm>

namespace qzeros {
namespace {

constexpr double kLargestHalfInteger = 1e9;
constexpr long kMostRationalBits = 1 << 14;
constexpr long kConstantBits = 256;
constexpr const char* kOrderMark = "987654321";  // Stands for nu while a formula is parsed.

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
       node.decimal, node.number},
      static_cast<int>(nodes_.size()));
  if (fresh) {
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

int ExpressionEditor::splice(std::string_view text, int z, int nu, int sign) {
  std::vector<int> places;
  const Expression written =
      parse_expression(std::string(text), {{"nu", kOrderMark}, {"s", std::to_string(sign)}});
  places.reserve(written.nodes.size());
  for (const Node& node : written.nodes) {
    places.push_back(node.operation == Operation::kVariable ? z
                     : node.decimal == kOrderMark           ? nu
                                                            : copy(node, places));
  }
  return places.back();
}

Expression with_replaced(const Expression& expression, int index, std::string_view text, int sign) {
  ExpressionEditor editor;
  std::vector<int> places;
  places.reserve(expression.nodes.size());
  for (const Node& node : expression.nodes) {
    places.push_back(
        std::ssize(places) == index
            ? editor.splice(text, places[node.left], node.right < 0 ? -1 : places[node.right], sign)
            : editor.copy(node, places));
  }
  return editor.finish(places.back());
}

}  // namespace qzeros
