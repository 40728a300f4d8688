// An expression in ball arithmetic.
#include "function/ball_arithmetic.hpp"
#include "function/expression.hpp"

namespace qzeros {
namespace {

/// |x^y| ≤ |x|^Re y·e^(π·|Im y|), which is bounded near 0 if Re y is positive.
void enclose_power_at_zero(const Ball& x, const Ball& y, long bits, Ball& result) {
  const Arithmetic m{bits};
  result = left_of(Ball(), y) ? Ball() : indeterminate();
  if (acb_is_zero(x) != 0) return;
  const Ball turned = m.mul(m.pi(), as_ball(upper_bound(imag_part(y))));
  result = widened(result,
                   exp_bound(m.add(m.mul(real_part(y), m.log(as_ball(upper_bound(x)))), turned)));
}

Ball enclose_all(const Expression& expression, const Ball& z, long bits, bool analytic) {
  std::vector<Ball> values(expression.nodes.size() + 1);  // Place 0 stands for a missing operand.
  std::size_t place = 0;
  for (const Node& node : expression.nodes) {
    const Ball& x = values[node.left + 1];
    const Ball& y = values[node.right + 1];
    if (analytic && straddles(cut_of(node, node.right >= 0 && acb_is_int(y) != 0), x))
      return indeterminate();
    Ball& result = values[++place];
    enclose_node(node, z, x, y, bits, result);
    // Arb may make something finite of an infinite part, as with sin; that would hide a
    // singularity.
    if (!is_finite(result)) return result;
  }
  return values.back();
}

}  // namespace

Cut cut_of(const Node& node, bool whole_second) {
  const Cut cut = node.operation == Operation::kPower ? Cut::kNegativeUnlessWhole
                  : node.function != nullptr          ? node.function->cut
                                                      : Cut::kNone;
  return cut == Cut::kNegativeUnlessWhole && whole_second ? Cut::kNone : cut;
}

void enclose_node(const Node& node, const Ball& z, const Ball& x, const Ball& y, long bits,
                  Ball& result) {
  switch (node.operation) {
    case Operation::kVariable:
      return acb_set(result, z);
    case Operation::kNumber:
      if (node.number_error == 0) return acb_set_d(result, node.number);
      return acb_set_arb(result, to_real_ball(node.decimal, bits));
    case Operation::kImaginaryUnit:
      return acb_onei(result);
    case Operation::kConstantPi:
      return acb_const_pi(result, bits);
    case Operation::kNegate:
      return acb_neg(result, x);
    case Operation::kAdd:
      return acb_add(result, x, y, bits);
    case Operation::kSubtract:
      return acb_sub(result, x, y, bits);
    case Operation::kMultiply:
      return acb_mul(result, x, y, bits);
    case Operation::kDivide:
      return acb_div(result, x, y, bits);
    case Operation::kWholePower:
      return acb_pow_si(result, x, static_cast<long>(node.number), bits);
    case Operation::kPower:
      if (acb_contains_zero(x) != 0 && acb_is_int(y) == 0)
        return enclose_power_at_zero(x, y, bits, result);
      return acb_pow(result, x, y, bits);
    case Operation::kCall: {
      const Builtin& f = *node.function;
      return f.unary != nullptr ? f.unary(result, x, bits) : f.with_order(result, y, x, bits);
    }
  }
}

Ball enclose_expression(const Expression& expression, const Ball& z, long bits) {
  return enclose_all(expression, z, bits, true);
}

Ball enclose_across_cuts(const Expression& expression, const Ball& z, long bits) {
  return enclose_all(expression, z, bits, false);
}

}  // namespace qzeros
