#include "zeta/proved/majorant.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr double kLeastSlack = 1;  // Halving a piece with less would gain too little.
constexpr double kLeastLift = 1;   // The Euler-Maclaurin remainders are small from here on.
constexpr double kLiftedInReaches =
    100;  // A ball that is narrower than this part of its gap needs no lift.
constexpr int kDeepestBisection = 40;
// Past this many pieces the bounds are taken as they are; a usual sum needs a hundred.
constexpr long kMostPieces = 20'000;

}  // namespace

// Where |Re t| ≥ 1, the bound is 1/(1 - 1/e). Elsewhere G is the sum of R/(e^(t - pole) - 1) over
// the poles of one period, and t keeps at least the `gap` from them all.
Bound cutoff_bound(Cutoff cutoff, const ContourPlan& plan) {
  constexpr double kOverGap = 2.6;  // √e·π/2, rounded up far beyond what these doubles lose.
  const CutoffTable& table = table_of(cutoff);
  double gap = std::min(1.5, 2.4 / cutoff.modulus);
  for (const Level level : {plan.bottom, plan.line}) {
    if (table.pole_at_origin && level.periods == 0) gap = std::min(gap, level.low * level.low);
  }
  const double residues =
      static_cast<double>(table.poles_in_period()) / std::sqrt(table.crowding());
  return to_bound(std::max(1.6, kOverGap * residues / gap));
}

Majorant::Majorant(Integrand& rough, const ContourPlan& plan, Ball node, Ball frequency)
    : f_(rough),
      drift_(to_ball(plan.drift)),
      node_(std::move(node)),
      frequency_(std::move(frequency)),
      log_tolerance_(plan.log_tolerance),
      tolerance_(power_of_two(plan.log_tolerance / std::numbers::ln2)),
      cutoff_bound_(cutoff_bound(rough.cutoff, plan)),
      crosses_zeros_(plan.rows == Rows::kFirst) {}

Majorant::Piece Majorant::piece(const Ball& from, const Ball& to, Weight weight, double lift) {
  throw_if_stopped();
  ++pieces_;
  const Arithmetic& m = f_.m;
  const Ball x = m.mul(m.add(from, to), 0.5);
  const Ball half = m.sub(to, x);
  const Ball all = hull(from, to, m.bits);
  Integrand::Exponent phi = f_.exponent(x, lift);
  Bound factors = f_.factor_bound(all) * f_.lifted_kernel_bound(all, lift);
  if (weight != Weight::kNone) {
    const Ball frequency = weight == Weight::kAbove ? frequency_ : negated(frequency_);
    phi.value = m.add(phi.value, m.mul(frequency, m.sub(x, node_)));
    phi.by_x = m.add(phi.by_x, frequency);
    factors = 2 * factors;
  }

  const Integrand::Bends bends = f_.bends(all, lift);
  const Bound along = upper_bound(half);
  const Bound across = upper_bound(f_.offset);
  const Bound by_length = 0.5 * bends.pure * along * along + bends.mixed * along * across;
  const Bound second_order = by_length + 0.5 * bends.pure * across * across;
  const Ball base = m.add(phi.value, m.mul(m.sub(phi.by_k, drift_), f_.offset));
  const Bound rise = upper_bound(real_part(m.mul(phi.by_x, half)));

  // -r(x + t·half)² is a polynomial in t, so it needs no remainder.
  const Ball rate_x = m.mul(f_.rate, x);
  const Ball damped_slope = m.sub(phi.by_x, m.mul(rate_x, 2));
  const Bound damped_rise =
      upper_bound(real_part(m.mul(damped_slope, half))) +
      upper_bound(f_.rate) * upper_bound(imag_part(half)) * upper_bound(imag_part(half));
  Piece result{factors * exp_bound(m.add(base, as_ball(rise + second_order))),
               factors * exp_bound(m.add(m.sub(base, m.mul(rate_x, x)),
                                         as_ball(damped_rise + second_order)))};
  result.log_middle = midpoint(phi.value).real() + log2_of(factors) * std::numbers::ln2;
  result.slack = mag_get_d(by_length + (result.damped < result.plain ? damped_rise : rise));
  return result;
}

Bound Majorant::bisect(const Ball& from, const Ball& to, Weight weight, int depth) {
  const Piece whole = piece(from, to, weight, crosses_zeros_ ? lift_across(from, to) : 0);
  Bound bound =
      cutoff_bound_ * std::min(whole.plain, whole.damped) * upper_bound(f_.m.sub(to, from));
  if (bound < tolerance_ || whole.slack < kLeastSlack || depth == kDeepestBisection ||
      pieces_ > kMostPieces)
    return bound;
  const Ball middle = f_.m.mul(f_.m.add(from, to), 0.5);
  return bisect(from, middle, weight, depth + 1) + bisect(middle, to, weight, depth + 1);
}

Bound Majorant::segment(const Ball& from, const Ball& to, Weight weight) {
  return bisect(from, to, weight, 0);
}

// Each unit of length multiplies the bound on the last by at most e^-fall, and K has the period 1.
Bound Majorant::tail(const Ball& from) {
  const Arithmetic& m = f_.m;
  const double side = midpoint(from).real() > 0 ? 1 : -1;
  const Ball distance = m.mul(real_part(from), side);
  const Bound re_k = upper_bound(real_part(f_.k));
  const Bound room = positive_part(m.sub(distance, as_ball(re_k)));
  const Ball difference = m.mul(f_.a, m.one_minus(f_.product.power_of(m.add(m.mul(f_.k, 2), -1))));
  const Bound growth =
      re_k * upper_bound(f_.over_a) + (to_bound(1) + upper_bound(difference)) / room;
  const Bound fall = positive_part(m.sub(m.mul(m.mul(f_.rate, distance), 2), as_ball(growth)));
  return cutoff_bound_ * piece(from, m.add(from, side), Weight::kNone).damped *
         (to_bound(1) + to_bound(1) / fall);
}

// Near the top of the strip the first two poles on the left are close to the zeros and the poles of
// μ, where log μ bends sharply though μ is small. A bound is taken farther from them.
double Majorant::lift_for(const Ball& x) const {
  const double reach = mag_get_d(upper_bound(f_.offset));
  const double side = midpoint(x).imag() > 0 ? 1 : -1;
  const Complex gap = midpoint(x) - side * midpoint(f_.k);
  const double clearance = side * gap.imag() - mag_get_d(&f_.k->imag.rad);
  const double lift = reach + kLeastLift;
  return gap.real() < reach && clearance < std::min(lift, kLiftedInReaches * reach) &&
                 mag_is_finite(f_.lift_factor(x, side * lift)) != 0
             ? side * lift
             : 0;
}

// The hairpin crosses the rows of zeros of μ. A piece that is near one is lifted wholly above it.
double Majorant::lift_across(const Ball& from, const Ball& to) const {
  const Ball x = hull(from, to, f_.m.bits);
  const double gap = mag_get_d(upper_bound(f_.offset)) + 2 * kLeastLift;
  const Ball height = f_.height_over_zeros(x);
  if (left_of(to_ball(gap), real_part(f_.m.sub(x, f_.k))) || to_bound(gap) < lower_bound(height))
    return 0;
  const double lift = gap + 2 * mag_get_d(upper_bound(height));
  return mag_is_finite(f_.lift_factor(x, lift)) != 0 ? lift : 0;
}

// A residue is πi·R·μ·K/(r·x), with |R| ≤ 1.
Majorant::PoleRun Majorant::poles(long first, long end, Complex diagonal, Weight weight) {
  const Ball nearest = f_.pole(first, diagonal);
  const Piece run =
      piece(nearest, f_.pole(end - 1, diagonal), weight, end - first == 1 ? lift_for(nearest) : 0);
  const Bound factor = (weight == Weight::kNone ? 2 : 1) * upper_bound(f_.m.pi()) /
                       lower_bound(f_.m.mul(f_.rate, nearest));
  return {static_cast<double>(end - first) * factor * run.plain,
          run.log_middle + log2_of(factor) * std::numbers::ln2 > log_tolerance_};
}

}  // namespace qzeros
