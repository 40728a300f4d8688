#include "formula/search/swept_formula.hpp"

#include <algorithm>

#include "formula/expression_editor.hpp"
#include "formula/search/factors.hpp"
#include "function/ball_arithmetic.hpp"

namespace qzeros {
namespace {

constexpr long kFactorTestBits = 128;  // The ball round a root is as narrow as a double.

bool is_z(const Node& node) { return node.operation == Operation::kVariable && !node.swept; }

/// Holds base + slope·t for every t of a ball.
struct Affine {
  Ball base, slope;
};

/// Empty for an operation that does not keep the form.
std::optional<Affine> affine_result(const Node& node, const Affine& x, const Affine& y,
                                    const Ball& t, const Arithmetic& m) {
  switch (node.operation) {
    case Operation::kNegate:
      return Affine{negated(x.base), negated(x.slope)};
    case Operation::kAdd:
      return Affine{m.add(x.base, y.base), m.add(x.slope, y.slope)};
    case Operation::kSubtract:
      return Affine{m.sub(x.base, y.base), m.sub(x.slope, y.slope)};
    case Operation::kMultiply:
      return Affine{m.add(m.mul(x.base, y.base), m.mul(m.mul(x.slope, t), m.mul(y.slope, t))),
                    m.add(m.mul(x.slope, y.base), m.mul(y.slope, x.base))};
    case Operation::kDivide:
      if (acb_is_zero(y.slope) == 0) return std::nullopt;
      return Affine{m.div(x.base, y.base), m.div(x.slope, y.base)};
    case Operation::kWholePower:
      if (node.number != 2) return std::nullopt;
      return affine_result({Operation::kMultiply}, x, x, t, m);
    default:
      return std::nullopt;
  }
}

}  // namespace

SweptFormula::SweptFormula(const std::string& text, const Parameters& parameters,
                           const std::string& name, Factors taken) {
  ExpressionEditor editor;
  int product = -1;
  for (const auto& [formula, exponent] :
       factors_of(parse_expression(text, parameters, true, name))) {
    const Expression& factor = factors_.emplace_back(formula.expression(), exponent).first;
    const Builtin* last = factor.nodes.back().function;
    if (taken == Factors::kOfZeros && (exponent < 0 || std::ranges::none_of(factor.nodes, is_z) ||
                                       (last != nullptr && last->never_zero)))
      continue;
    const int node = editor.copy(factor);
    product = product < 0 ? node : editor.add({Operation::kMultiply, product, node});
  }
  product_ = editor.finish(product < 0 ? editor.number("1") : product);
}

Ball SweptFormula::enclose(const Ball& z, const Ball& k, long bits) const {
  return enclose_expression(product_, z, k, bits);
}

Ball SweptFormula::enclose_along(const Chord& chord, const Ball& t, long bits) const {
  const Arithmetic m{bits};
  const std::vector<Node>& nodes = product_.nodes;
  // Place 0 stands for a missing operand.
  std::vector<Affine> forms(nodes.size() + 1);
  std::vector<Ball> values(nodes.size() + 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = nodes[i];
    const auto form = node.operation != Operation::kVariable
                          ? affine_result(node, forms[node.left + 1], forms[node.right + 1], t, m)
                      : node.swept ? Affine{chord.k, chord.dk}
                                   : Affine{chord.z, chord.dz};
    if (form) {
      values[i + 1] = m.add(form->base, m.mul(form->slope, t));
    } else {
      if (meets_its_cut(node, values)) return indeterminate();
      enclose_node(nodes, i, Ball(), bits, values);
    }
    if (!is_finite(values[i + 1])) return indeterminate();
    forms[i + 1] = form.value_or(Affine{values[i + 1], Ball()});
  }
  return values.back();
}

std::optional<int> SweptFormula::multiplicity_at(const Ball& z, const Ball& k) const {
  std::optional<int> multiplicity;
  for (const auto& [factor, exponent] : factors_) {
    const Ball values = enclose_expression(factor, z, k, kFactorTestBits);
    if (!is_finite(values)) return std::nullopt;
    if (acb_contains_zero(values) == 0) continue;
    if (multiplicity || exponent < 0) return std::nullopt;
    multiplicity = exponent;
  }
  return multiplicity;
}

SweptFormula SweptFormula::derivative() const {
  ExpressionEditor editor;
  const int product = editor.copy(product_);
  SweptFormula slope = *this;
  slope.product_ = editor.finish(editor.derivative(product, editor.add({Operation::kVariable})));
  return slope;
}

std::optional<SweptFormula> SweptFormula::over_constant_divisors() const {
  ExpressionEditor editor;
  const int product = editor.copy(product_);
  int quotient = product;
  for (const auto& [factor, exponent] : factors_) {
    if (exponent < 0 && std::ranges::none_of(factor.nodes, is_z))
      quotient = editor.add({Operation::kDivide, quotient, editor.copy(factor)});
  }
  if (quotient == product) return std::nullopt;
  SweptFormula whole = *this;
  whole.product_ = editor.finish(quotient);
  return whole;
}

}  // namespace qzeros
