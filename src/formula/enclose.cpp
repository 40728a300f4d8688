// An expression in ball arithmetic.
#include <algorithm>

#include "formula/expression.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

// The widest gives the best bound; the others serve beside a cut or a singularity.
constexpr std::array kLog2CauchyReaches{-8.0, -24.0, -60.0};
// The bound on the wide ball needs only its size.
constexpr long kCauchyBits = 48;

/// |x^y| ≤ |x|^Re y·e^(π·|Im y|), which is bounded near 0 if Re y is positive.
void enclose_power_at_zero(const Ball& x, const Ball& y, long bits, Ball& result) {
  const Arithmetic m{bits};
  result = left_of(Ball(), y) ? Ball() : indeterminate();
  if (acb_is_zero(x) != 0) return;
  const Ball turned = m.mul(m.pi(), as_ball(upper_bound(imag_part(y))));
  result = widened(result,
                   exp_bound(m.add(m.mul(real_part(y), m.log(as_ball(upper_bound(x)))), turned)));
}

Ball enclose_plain_call(const Builtin& f, const std::vector<Ball>& x, long bits) {
  if (f.general != nullptr) return f.general(x, bits);
  const Arithmetic m{bits};
  return f.unary != nullptr ? m.unary(f.unary, x[0]) : m.binary(f.with_order, x[0], x[1]);
}

/// A derivative is a difference quotient at the centre. If the function is within B of a constant
/// for all arguments up to R beyond their balls, Cauchy's estimate bounds its second derivatives by
/// 2B/R², and so the quotient's error and the change across the balls.
Ball enclose_call(const Builtin& f, std::vector<Ball> x, Orders orders, long bits) {
  const auto* order = std::ranges::find_if(orders, [](int count) { return count > 0; });
  if (order == orders.end()) return enclose_plain_call(f, x, bits);
  throw_if_stopped();
  const auto moving = static_cast<std::size_t>(order - orders.begin());
  --orders.at(moving);
  for (const double log2_reach : kLog2CauchyReaches) {
    const Bound reach = power_of_two(log2_reach);
    std::vector<Ball> wide = x;
    Bound width = power_of_two(log2_reach - static_cast<double>(bits));
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (i != moving && acb_is_exact(x[i]) != 0) continue;
      wide[i] = widened(x[i], 2 * reach);
      width = width + radius(x[i]);
    }
    if (straddles(f.cut, wide.back())) continue;
    const Ball values = enclose_call(f, wide, orders, kCauchyBits - 2 * std::lround(log2_reach));
    if (!is_finite(values)) continue;

    const Arithmetic m{2 * bits - std::lround(log2_reach) + kCauchyBits};
    const Ball step = as_ball(power_of_two(log2_reach - static_cast<double>(bits)));
    for (Ball& argument : x) argument = centre_of(argument);
    const Ball here = enclose_call(f, x, orders, m.bits);
    acb_add(x[moving], x[moving], step, ARF_PREC_EXACT);
    return widened(m.div(m.sub(enclose_call(f, x, orders, m.bits), here), step),
                   2 * radius(values) * width / reach / reach);
  }
  return indeterminate();
}

Ball enclose_all(const Expression& expression, const Ball& z, const Ball& swept, long bits,
                 bool analytic) {
  std::vector<Ball> values(expression.nodes.size() + 1);  // Place 0 stands for a missing operand.
  std::size_t place = 0;
  for (const Node& node : expression.nodes) {
    if (analytic && meets_its_cut(node, values)) return indeterminate();
    enclose_node(expression.nodes, place, node.swept ? swept : z, bits, values);
    const Ball& result = values[++place];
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
  // A derivative in the order has a cut at whole orders too.
  return node.uncut || (cut == Cut::kNegativeUnlessWhole && whole_second && node.orders[0] == 0)
             ? Cut::kNone
             : cut;
}

bool meets_its_cut(const Node& node, const std::vector<Ball>& values) {
  const bool whole_second = node.right >= 0 && acb_is_int(values[node.right + 1]) != 0;
  return straddles(cut_of(node, whole_second), values[node.left + 1]);
}

void enclose_node(const std::vector<Node>& nodes, std::size_t index, const Ball& z, long bits,
                  std::vector<Ball>& values) {
  const Node& node = nodes[index];
  const Ball& x = values[node.left + 1];
  const Ball& y = values[node.right + 1];
  Ball& result = values[index + 1];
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
      std::vector<Ball> arguments;
      for (const int argument : arguments_of(nodes, node))
        arguments.push_back(values[argument + 1]);
      result = enclose_call(*node.function, std::move(arguments), node.orders, bits);
      return;
    }
    case Operation::kList:
    case Operation::kMark:
      return acb_set(result, x);
  }
}

Ball enclose_expression(const Expression& expression, const Ball& z, long bits) {
  return enclose_all(expression, z, z, bits, true);
}

Ball enclose_expression(const Expression& expression, const Ball& z, const Ball& swept, long bits) {
  return enclose_all(expression, z, swept, bits, true);
}

Ball enclose_across_cuts(const Expression& expression, const Ball& z, long bits) {
  return enclose_all(expression, z, z, bits, false);
}

}  // namespace qzeros
