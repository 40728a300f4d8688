#include "formula/constants.hpp"

#include <flint/fmpq.h>

#include <algorithm>

#include "function/ball_arithmetic.hpp"

namespace qzeros {
namespace {

constexpr double kLargestHalfInteger = 1e9;
constexpr long kMostRationalBits = 1 << 14;
constexpr int kDeepestCombination = 12;  // Below this a node counts as an unknown of its own.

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

/// Rational multiples of nodes. The key -1 stands for the number 1.
using Combination = std::map<int, Rational>;

void add_multiple(Combination& sum, const Combination& other, const Rational& factor) {
  for (const auto& [node, multiple] : other) {
    fmpq_addmul(sum[node], multiple, factor);
    if (fmpq_is_zero(sum[node]) != 0) sum.erase(node);
  }
}

std::optional<Rational> as_number(const Combination& x) {
  if (x.empty()) return Rational();
  return x.size() == 1 && x.contains(-1) ? std::optional(x.at(-1)) : std::nullopt;
}

Combination combination_of(const std::vector<Node>& nodes, int index, int depth = 0) {
  if (index < 0) return {};
  const Node& node = nodes[index];
  const Rational one = from_decimal("1");
  if (depth == kDeepestCombination || node.operation == Operation::kCall) return {{index, one}};
  const Combination x = combination_of(nodes, node.left, depth + 1);
  const Combination y = combination_of(nodes, node.right, depth + 1);
  const auto left = as_number(x), right = as_number(y);
  const Operation operation = node.operation;
  Combination result;
  if (const auto value = left && right ? rational_value(node, *left, *right) : std::nullopt) {
    add_multiple(result, {{-1, one}}, *value);
  } else if (operation == Operation::kAdd || operation == Operation::kSubtract) {
    add_multiple(result = x, y, from_decimal(operation == Operation::kAdd ? "1" : "-1"));
  } else if (operation == Operation::kMultiply && left) {
    add_multiple(result, y, *left);
  } else if (const auto factor = right && operation != Operation::kWholePower
                                     ? rational_value(node, one, *right)
                                     : std::nullopt) {
    add_multiple(result, x, *factor);  // A negation, or a product or quotient with a number.
  } else {
    result[index] = one;
  }
  return result;
}

}  // namespace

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

std::optional<double> half_integer_value(const std::vector<Node>& nodes, int index) {
  const Expression part = nodes[index].operation == Operation::kNumber ? Expression{{nodes[index]}}
                                                                       : part_of(nodes, index);
  if (std::ranges::any_of(part.nodes, is_unknown)) return std::nullopt;
  Ball twice = constant_value(part);
  acb_mul_2exp_si(twice, twice, 1);
  const double value = midpoint(twice).real() / 2;
  if (acb_is_int(twice) == 0 || !(std::abs(value) <= kLargestHalfInteger)) return std::nullopt;
  return value;
}

int whole_gaps_of(const std::vector<Node>& nodes, const std::vector<int>& parameters) {
  const auto is_whole = [&](const std::vector<const char*>& factors) {
    Combination sum;
    for (std::size_t i = 0; i < factors.size(); ++i)
      add_multiple(sum, combination_of(nodes, parameters.at(i)), from_decimal(factors[i]));
    const auto value = as_number(sum);
    return value && fmpz_is_one(&(*value)->den) != 0;
  };
  return (is_whole({"1", "-1", "0"}) ? ACB_HYPGEOM_2F1_AB : 0) |
         (is_whole({"1", "0", "-1"}) ? ACB_HYPGEOM_2F1_AC : 0) |
         (is_whole({"0", "1", "-1"}) ? ACB_HYPGEOM_2F1_BC : 0) |
         (is_whole({"1", "1", "-1"}) ? ACB_HYPGEOM_2F1_ABC : 0);
}

}  // namespace qzeros
