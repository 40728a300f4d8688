// An expression in ball arithmetic.
#include <algorithm>
#include <utility>

#include "formula/expression.hpp"
#include "formula/infinite_series.hpp"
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

Ball enclose_plain_call(const Node& node, const std::vector<Ball>& x, long bits) {
  const Builtin& f = *node.function;
  if (node.series)
    return node.series->sum(std::lround(midpoint(x[0]).real()), x[2], x[1], bits).value;
  // A derivative moves the parameters, and their differences are then no longer whole.
  if (f.with_whole_gaps != nullptr)
    return f.with_whole_gaps(x, node.orders == Orders{} ? node.whole_gaps : 0, bits);
  if (f.general != nullptr) return f.general(x, bits);
  const Arithmetic m{bits};
  return f.unary != nullptr ? m.unary(f.unary, x[0]) : m.binary(f.with_order, x[0], x[1]);
}

/// The n-th Taylor coefficient at the centre is a mean over n + 1 points of a circle of radius h.
/// Let the function be within B of a constant for all arguments up to 2R beyond their balls. By
/// Cauchy's estimates the mean errs by at most 2·(h/R)^(n+1)·B/Rⁿ, and the coefficient's slopes are
/// below B/R^(n+1).
Ball enclose_call(const Node& node, std::vector<Ball> x, Orders orders, long bits) {
  auto* order = std::ranges::find_if(orders, [](int count) { return count > 0; });
  if (order == orders.end()) return enclose_plain_call(node, x, bits);
  throw_if_stopped();
  const auto moving = static_cast<std::size_t>(order - orders.begin());
  const long n = std::exchange(*order, 0);
  const std::size_t first = node.function->real_arguments;
  if (moving < first) return indeterminate();
  for (const double log2_reach : kLog2CauchyReaches) {
    const Bound reach = power_of_two(log2_reach);
    std::vector<Ball> wide = x;
    Bound width;
    for (std::size_t i = first; i < x.size(); ++i) {
      if (i != moving && acb_is_exact(x[i]) != 0) continue;
      wide[i] = widened(x[i], 2 * reach);
      width = width + radius(x[i]);
    }
    if (straddles(node.function->cut, wide.back())) continue;
    const Ball values = enclose_call(node, wide, orders, kCauchyBits - 2 * std::lround(log2_reach));
    if (!is_finite(values)) continue;

    const long shrink = (bits - n * std::lround(log2_reach)) / (n + 1) + 2;
    const long log2_step = std::lround(log2_reach) - shrink;
    const Arithmetic m{bits - n * log2_step + 16 +
                       std::lround(std::max(0.0, log2_of(upper_bound(x[moving]))))};
    for (std::size_t i = first; i < x.size(); ++i) x[i] = centre_of(x[i]);
    const Ball centre = x[moving];
    Ball sum;
    for (long j = 0; j <= n; ++j) {
      Ball unit = m.unary(acb_exp_pi_i, m.div(to_ball(2.0 * static_cast<double>(j)),
                                              to_ball(static_cast<double>(n + 1))));
      acb_mul_2exp_si(x[moving], unit, log2_step);
      acb_add(x[moving], x[moving], centre, m.bits);
      // The unit to the power -n is the unit itself.
      acb_addmul(sum, unit, enclose_call(node, x, orders, m.bits), m.bits);
    }
    acb_div_ui(sum, sum, n + 1, m.bits);
    acb_mul_2exp_si(sum, sum, -n * log2_step);
    const Bound part = width / reach + power_of_two(static_cast<double>(1 - shrink * (n + 1)));
    sum = widened(sum, radius(values) * over_power(reach, n) * part);
    for (long j = 2; j <= n; ++j) acb_mul_ui(sum, sum, j, m.bits);
    return sum;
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

std::vector<Ball> argument_values(const std::vector<Node>& nodes, const Node& call,
                                  const std::vector<Ball>& values) {
  std::vector<Ball> arguments;
  for (const int argument : arguments_of(nodes, call)) arguments.push_back(values[argument + 1]);
  return arguments;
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
    case Operation::kCall:
      result = enclose_call(node, argument_values(nodes, node, values), node.orders, bits);
      return;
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
