// With Φ = μ·G·K, a line above the row k + j and a floor below the row -k - j,
//   I(k) = ∫_line Φ dx - ∫_floor Φ dx + Σ πi·R·μ·K/(r·x) over the poles of G between them,
// where R is the residue of G in t = r·x².
// A hairpin keeps the right half of that, and closes it along the imaginary axis.
// The steps:
//   1. check the conditions on the plan;
//   2. sum the trapezoidal rule on the part of the line in the rectangle;
//   3. sum the residues that matter, with the rule's weights, and bound the others;
//   4. bound the rule's error on the rectangle, the rest of the line, and the floor.
#include "zeta/proved/contour_sum.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"
#include "zeta/cutoff/exact_cutoff.hpp"
#include "zeta/proved/majorant.hpp"

namespace qzeros {
namespace {

constexpr long kLongestSummedRun = 16;  // Of poles; a bound on a run costs as much as one pole.
constexpr double kWeightGap = 0.12;     // In steps. From log 2/2π = 0.1104 on, |W| ≤ 2.
constexpr Complex kUpperRight(1, 1), kUpperLeft(-1, 1);

class ContourSum {
 public:
  ContourSum(const Integrand& f, Integrand& rough, const ContourPlan& plan, const TermSink& sink)
      : plan_(plan),
        sink_(sink),
        f_(f),
        m_(f_.m),
        cutoff_(f.cutoff, m_.bits),
        bottom_(height(plan.bottom)),
        line_(height(plan.line)),
        top_(height(plan.top)),
        floor_(negated(height(plan.floor))),
        left_(along(static_cast<double>(plan.left))),
        right_(along(static_cast<double>(plan.right))),
        step_(f_.unscaled(to_ball(plan.step))),
        node_(point(along(0.5), line_)),
        frequency_(m_.div(f_.two_pi_i, step_)),
        majorant_(rough, plan, node_, frequency_),
        tolerance_(power_of_two(plan.log_tolerance / std::numbers::ln2)) {}

  std::optional<Neglected> run() {
    if (!keeps_the_conditions()) return std::nullopt;
    for (long j = plan_.left; j < plan_.right; ++j)
      add_node(point(along(static_cast<double>(j) + 0.5), line_));

    add_poles(0, plan_.top.poles(f_.cutoff), kUpperRight, true);
    add_poles(0, plan_.floor.poles(f_.cutoff), -kUpperLeft, false);
    if (!is_hairpin()) {
      add_poles(0, mirrored() ? plan_.top.poles(f_.cutoff) : plan_.line.poles(f_.cutoff),
                kUpperLeft, mirrored());
      add_poles(0, plan_.floor.poles(f_.cutoff), -kUpperRight, false);
    }

    // There G is 1/(r·x²), and 1 - q^x is x/a.
    if (f_.table.pole_at_origin) sink_(Ball(), m_.div(f_.two_pi_i, m_.mul(f_.rate, f_.a)));

    const Ball far = to_ball(plan_.far);
    const Ball start = is_hairpin() ? Ball() : negated(far);
    return Neglected{.poles = dropped_,
                     .top = horizontal(left_, right_, top_, Weight::kAbove),
                     .bottom = horizontal(left_, right_, bottom_, Weight::kBelow),
                     .ends = end_at(left_) + end_at(right_),
                     .rest = horizontal(start, left_, line_, Weight::kNone) +
                             horizontal(right_, far, line_, Weight::kNone),
                     .floor = horizontal(start, far, floor_, Weight::kNone),
                     .tails = tails_at(far, line_) + tails_at(far, floor_),
                     .axis = is_hairpin() ? majorant_.segment(point(start, floor_),
                                                              point(start, line_), Weight::kNone)
                                          : Bound()};
  }

 private:
  // These two are in X, and the third gives an x.
  Ball height(Level level) const {
    return level.periods > 0 ? m_.sqrt(m_.mul(m_.pi(), static_cast<double>(level.periods) +
                                                           Level::shift(f_.cutoff)))
                             : to_ball(level.low);
  }
  Ball along(double steps) const { return m_.add(line_, m_.mul(to_ball(plan_.step), steps)); }
  Ball point(const Ball& re, const Ball& im) const {
    return f_.unscaled(m_.add(re, m_.mul(im, {0, 1})));
  }

  bool is_hairpin() const { return plan_.rows == Rows::kFirst; }
  bool mirrored() const { return left_of(left_, Ball()); }

  bool keeps_the_conditions() const {
    const Ball y = imag_part(f_.k);
    const Ball ceiling = m_.sub(imag_part(m_.mul(f_.two_pi_i, f_.a)), y);
    const Ball depth = negated(f_.unscaled(floor_));
    const Ball gap = m_.mul(to_ball(plan_.step), kWeightGap);
    const auto is_level = [&](Level level) {
      return level.periods > 0 || level.low <= Level::highest_low(f_.cutoff);
    };
    // Whether the first squared exceeds the second squared by 1.
    const auto clears = [&](const Ball& larger, const Ball& smaller) {
      return left_of(m_.add(m_.mul(smaller, smaller), 1), m_.mul(larger, larger));
    };
    const bool heights = is_level(plan_.bottom) && is_level(plan_.line) && is_level(plan_.top) &&
                         left_of(m_.add(bottom_, gap), line_) && left_of(m_.add(line_, gap), top_);
    const bool first_row = left_of(Ball(), y) && left_of(y, f_.unscaled(bottom_));
    // The second row and its copies lie left of a hairpin, however high it is.
    const bool second_row =
        is_hairpin()
            ? left_of(to_ball(1), real_part(f_.k)) && left_of(Ball(), left_) &&
                  !f_.table.pole_at_origin
            : left_of(y, depth) && left_of(f_.unscaled(top_), ceiling) && left_of(depth, ceiling);
    const bool ends = left_of(Ball(), right_) && clears(right_, top_) &&
                      (mirrored() ? clears(left_, top_) : clears(bottom_, left_));
    return plan_.step > 0 && plan_.floor.poles(f_.cutoff) > 0 && heights && first_row &&
           second_row && ends && left_of(right_, to_ball(plan_.far)) &&
           left_of(to_ball(-plan_.far), left_);
  }

  void add_node(const Ball& x) {
    throw_if_stopped();
    Ball gaussian = m_.exp(m_.mul(f_.rate, m_.mul(x, x)));
    Ball weight = step_;
    cutoff_.apply(weight, gaussian, m_.bits);
    sink_(x, weight);
  }

  /// `weighted` is whether the rectangle reaches across this diagonal.
  void add_pole(long index, Complex diagonal, bool weighted) {
    const Ball x = f_.pole(index, diagonal);
    const long side = diagonal.real() * diagonal.imag() > 0 ? 1 : -1;
    const Ball residue = cutoff_.residue(side * f_.table.pole_number(index));
    Ball weight = m_.div(m_.mul(m_.mul(f_.two_pi_i, 0.5), residue), m_.mul(f_.rate, x));
    if (weighted && index >= plan_.bottom.poles(f_.cutoff))
      weight = m_.mul(weight, over_one_minus_exp(m_, m_.mul(frequency_, m_.sub(node_, x))));
    throw_if_stopped();
    sink_(x, weight);
  }

  /// How the weights of a run of poles are bounded; empty if it is too near the line for that.
  std::optional<Weight> weight_of(long first, long end, bool weighted) const {
    if (!weighted) return Weight::kNone;
    const auto height = [&](long index) { return f_.table.pole_height(index); };
    const double gap = kWeightGap * plan_.step;  // Its excess over 0.1104 covers the rounding here.
    if (height(end - 1) < plan_.line.height(f_.cutoff) - gap) return Weight::kNone;
    if (height(first) > plan_.line.height(f_.cutoff) + gap) return Weight::kAbove;
    return std::nullopt;
  }

  void add_poles(long first, long end, Complex diagonal, bool weighted) {
    if (first == end) return;
    bool matters = true;
    if (const auto weight = weight_of(first, end, weighted)) {
      const Majorant::PoleRun run = majorant_.poles(first, end, diagonal, *weight);
      if (run.bound < tolerance_) {
        dropped_ = dropped_ + run.bound;
        return;
      }
      matters = run.matters;
    }
    if (end - first <= (matters ? kLongestSummedRun : 1)) {
      for (long index = first; index < end; ++index) add_pole(index, diagonal, weighted);
      return;
    }
    const long middle = first + (end - first) / 2;
    add_poles(first, middle, diagonal, weighted);
    add_poles(middle, end, diagonal, weighted);
  }

  Bound horizontal(const Ball& from, const Ball& to, const Ball& level, Weight weight) {
    return majorant_.segment(point(from, level), point(to, level), weight);
  }

  Bound end_at(const Ball& re) {
    return majorant_.segment(point(re, line_), point(re, top_), Weight::kAbove) +
           majorant_.segment(point(re, line_), point(re, bottom_), Weight::kBelow);
  }

  Bound tails_at(const Ball& far, const Ball& level) {
    const Bound right = majorant_.tail(point(far, level));
    return is_hairpin() ? right : right + majorant_.tail(point(negated(far), level));
  }

  const ContourPlan& plan_;
  const TermSink& sink_;
  const Integrand& f_;
  Arithmetic m_;
  ExactCutoff cutoff_;
  Ball bottom_, line_, top_, floor_, left_, right_;  ///< In X.
  Ball step_, node_, frequency_;                     ///< In x.

  Majorant majorant_;
  Bound tolerance_, dropped_;
};

/// Adds weight·μ(x)·K(x). For k + δ that is T·exp(s·δ + ψ), with |ψ| ≤ bend·|δ|²/2.
void add_to_tangent(Tangent& sum, Integrand& f, const Integrand& rough, Complex drift,
                    const Ball& x, const Ball& weight) {
  const Arithmetic& m = f.m;
  const Integrand::Exponent phi = f.exponent(x);
  const Ball kernel = over_one_minus_exp(m, m.mul(f.two_pi_i, m.sub(x, f.centre)));
  const Ball term = m.mul(m.mul(m.exp(phi.value), f.factor(x, phi.power)), m.mul(weight, kernel));
  const Ball slope = m.add(m.add(phi.by_k, -drift), m.mul(f.two_pi_i, m.one_minus(kernel)));
  sum.value = m.add(sum.value, term);
  acb_addmul(sum.slope, term, slope, m.bits);
  if (acb_is_zero(f.offset) != 0) return;
  const Bound bend = rough.bends(x).pure + rough.kernel_bend(x);
  sum.curvature = sum.curvature + upper_bound(term) * exp_curvature(slope, bend, f.offset);
}

}  // namespace

Bound exp_curvature(const Ball& slope, const Bound& bend, const Ball& offset) {
  const Bound reach = upper_bound(offset);
  const Bound steepness = upper_bound(slope);
  Bound growth =
      upper_bound(real_part(Arithmetic{MAG_BITS}.mul(slope, offset))) + 0.5 * bend * reach * reach;
  mag_exp(growth, growth);
  return 0.5 * (steepness * steepness + bend) * growth;
}

std::optional<Neglected> sum_terms(const Integrand& f, Integrand& rough, const ContourPlan& plan,
                                   const TermSink& sink) {
  return ContourSum(f, rough, plan, sink).run();
}

std::optional<Tangent> sum_contour(const ExactShape& shape, const Ball& k,
                                   const ContourPlan& plan) {
  Integrand f(shape, k, plan.bits, plan.nats);
  Integrand rough = rough_integrand(shape, k);
  Tangent sum{f.centre, {}, {}, {}, {}};
  const auto neglected = sum_terms(f, rough, plan, [&](const Ball& x, const Ball& weight) {
    add_to_tangent(sum, f, rough, plan.drift, x, weight);
  });
  if (!neglected) return std::nullopt;
  sum.error = neglected->total();
  if (!is_finite(widened(f.m.add(sum.value, sum.slope), sum.error + sum.curvature)))
    return std::nullopt;
  return sum;
}

}  // namespace qzeros
