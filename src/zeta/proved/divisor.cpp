#include "zeta/proved/divisor.hpp"

namespace qzeros {
namespace {

/// Bounds |λ| more closely than its ball does, which is a rectangle.
bool row_ratio_is_small(const Integrand& f) {
  // With t below 1/1000, |λ| ≤ 1.005·e^(-2π·Im k), and that is below 1 from here on.
  constexpr double kLeastHeight = 1e-3;
  return left_of(to_ball(kLeastHeight), imag_part(f.k)) && is_finite(row_ratio(f));
}

/// -log G(k), as one branch in the strip; 0 if the sum is not divided by G(k). Each form is
/// continuous on its side of the diagonals, and on them the two agree: for plus where |Im t| < π,
/// and for minus where 0 < |Im t| < 2π.
Ball log_over_cutoff(const Integrand& f, const Ball& t) {
  if (!f.table.divides) return {};
  const Arithmetic& m = f.m;
  const bool inside = midpoint(t).real() < 0;
  const Ball log = m.log(m.one_minus(m.mul(m.exp(inside ? t : negated(t)), f.table.wrap)));
  const double turns = !f.table.pole_at_origin    ? 0
                       : inside                   ? 0.5
                       : midpoint(f.k).real() < 0 ? 1
                                                  : 0;
  return m.add(m.add(log, m.mul(f.two_pi_i, turns)), inside ? Ball() : t);
}

}  // namespace

Ball row_ratio(const Integrand& f) {
  const Arithmetic& m = f.m;
  const Ball room = m.sub(m.mul(m.pi(), f.a), imag_part(f.k));
  const Bound t = exp_bound(m.mul(m.mul(m.pi(), room), -4));
  if (!(t < to_bound(1e-3)) || !left_of(Ball(), imag_part(f.k))) return indeterminate();
  return m.mul(m.exp(m.mul(f.two_pi_i, f.k)), widened(to_ball(1), 5 * t));
}

// N(k) = μ(k)·G(k)·(1 + λ), without G(k) for a character, and with log μ(k) = k²/a + f(k) + S(1/2)
// - S(2k - 1/2). λ comes from the second row.
Ball log_divisor(const ExactShape& shape, const Ball& k, Complex drift, long bits, Rows rows) {
  Integrand f(shape, k, bits + rough_bits(shape.rounded(), midpoint(k)),
              static_cast<double>(bits + 4) * std::numbers::ln2);
  const Arithmetic& m = f.m;
  const Ball square = m.mul(k, k);
  Ball log = m.sub(m.mul(square, f.over_a), log_over_cutoff(f, m.mul(f.rate, square)));
  log = m.add(log, m.log(negated(m.unary(acb_expm1, negated(m.mul(k, f.over_a))))));
  if (rows == Rows::kBoth) log = m.add(log, m.log(m.add(row_ratio(f), 1)));

  const LogProduct::Value upper = f.product.at(m.add(m.mul(f.centre, 2), -0.5));
  log = m.add(log, m.sub(f.product.at(to_ball(0.5)).value, upper.value));
  if (acb_is_zero(f.offset) != 0) return log;
  const Bound clearance = f.product.clearance(m.add(m.mul(k, 2), -0.5));
  const Bound bend =
      f.product.coth_bound(clearance) + upper_bound(f.over_a) + f.product.bend_remainder(clearance);
  const Bound reach = upper_bound(f.offset);
  return widened(m.sub(log, m.mul(m.add(m.mul(upper.slope, 2), drift), f.offset)),
                 2 * bend * reach * reach);
}

bool inside_strip(const ExactShape& shape, const Ball& k) {
  const Integrand f = rough_integrand(shape, k);
  return row_ratio_is_small(f) && left_of(imag_part(k), imag_part(f.pole(0, {1, 1})));
}

}  // namespace qzeros
