// With Φ = μ·G·K, a line above the row k + j and a floor below the row -k - j,
//   I(k) = ∫_line Φ dx - ∫_floor Φ dx + Σ -πi·μ·K/(r·x) over the poles of G between them.
// The steps:
//   1. check the conditions on the plan;
//   2. sum the trapezoidal rule on the part of the line in the rectangle;
//   3. sum the residues that matter, with the rule's weights, and bound the others;
//   4. bound the rule's error on the rectangle, the rest of the line, and the floor.
#include "zeta/proved/contour_sum.hpp"

#include <algorithm>

#include "qzeros/function/decimal.hpp"
#include "qzeros/function/errors.hpp"
#include "zeta/proved/majorant.hpp"

namespace qzeros {
namespace {

constexpr long kLongestSummedRun = 16;  // Of poles; a bound on a run costs as much as one pole.
constexpr double kWeightGap = 0.12;     // In steps. From log 2/2π = 0.1104 on, |W| ≤ 2.
constexpr Complex kUpperRight(1, 1), kUpperLeft(-1, 1);

Shape rounded(const ExactShape& shape) { return {to_double(shape.a), to_double(shape.d)}; }

class ContourSum {
 public:
  ContourSum(const ExactShape& shape, const Ball& k, const ContourPlan& plan)
      : plan_(plan),
        f_(shape, k, plan.bits, plan.nats),
        rough_(shape, k, rough_bits(rounded(shape), midpoint(k)), 0),
        m_(f_.m),
        bottom_(height(plan.bottom)),
        line_(height(plan.line)),
        top_(height(plan.top)),
        floor_(negated(height({1, 0}))),
        left_(along(static_cast<double>(plan.left))),
        right_(along(static_cast<double>(plan.right))),
        step_(f_.unscaled(to_ball(plan.step))),
        node_(point(along(0.5), line_)),
        frequency_(m_.div(f_.two_pi_i, step_)),
        drift_(to_ball(plan.drift)),
        majorant_(rough_, plan, node_, frequency_),
        tolerance_(power_of_two(plan.log_tolerance / std::numbers::ln2)),
        sum_{f_.centre, {}, {}, {}, {}} {}

  std::optional<Tangent> run() {
    if (!keeps_the_conditions()) return std::nullopt;
    for (long j = plan_.left; j < plan_.right; ++j)
      add_node(point(along(static_cast<double>(j) + 0.5), line_));

    add_poles(0, plan_.top.poles, kUpperRight, true);
    add_poles(0, mirrored() ? plan_.top.poles : plan_.line.poles, kUpperLeft, mirrored());
    for (const Complex diagonal : {-kUpperLeft, -kUpperRight}) add_poles(0, 1, diagonal, false);

    const Ball far = to_ball(plan_.far);
    const Bound top = horizontal(left_, right_, top_, Weight::kAbove);
    const Bound bottom = horizontal(left_, right_, bottom_, Weight::kBelow);
    const Bound ends = end_at(left_) + end_at(right_);
    const Bound rest = horizontal(negated(far), left_, line_, Weight::kNone) +
                       horizontal(right_, far, line_, Weight::kNone);
    const Bound floor = horizontal(negated(far), far, floor_, Weight::kNone);
    const Bound tails = tails_at(far, line_) + tails_at(far, floor_);
    sum_.error = dropped_ + top + bottom + ends + rest + floor + tails;
    if (!is_finite(widened(m_.add(sum_.value, sum_.slope), sum_.error + sum_.curvature)))
      return std::nullopt;
    return sum_;
  }

 private:
  // These two are in X, and the third gives an x.
  Ball height(Level level) const {
    return level.poles > 0 ? m_.sqrt(m_.mul(m_.pi(), static_cast<double>(level.poles)))
                           : to_ball(level.low);
  }
  Ball along(double steps) const { return m_.add(line_, m_.mul(to_ball(plan_.step), steps)); }
  Ball point(const Ball& re, const Ball& im) const {
    return f_.unscaled(m_.add(re, m_.mul(im, {0, 1})));
  }

  bool mirrored() const { return left_of(left_, Ball()); }

  bool keeps_the_conditions() const {
    const Ball y = imag_part(f_.k);
    const Ball ceiling = m_.sub(imag_part(m_.mul(f_.two_pi_i, f_.a)), y);
    const Ball depth = negated(f_.unscaled(floor_));
    const Ball gap = m_.mul(to_ball(plan_.step), kWeightGap);
    const auto is_level = [](Level level) {
      return level.poles > 0 || level.low <= Level::kHighestLow;
    };
    // Whether the first squared exceeds the second squared by 1.
    const auto clears = [&](const Ball& larger, const Ball& smaller) {
      return left_of(m_.add(m_.mul(smaller, smaller), 1), m_.mul(larger, larger));
    };
    const bool heights = is_level(plan_.bottom) && is_level(plan_.line) && is_level(plan_.top) &&
                         left_of(m_.add(bottom_, gap), line_) && left_of(m_.add(line_, gap), top_);
    const bool rows = left_of(Ball(), y) && left_of(y, f_.unscaled(bottom_)) && left_of(y, depth) &&
                      left_of(f_.unscaled(top_), ceiling) && left_of(depth, ceiling);
    const bool ends = left_of(Ball(), right_) && clears(right_, top_) &&
                      (mirrored() ? clears(left_, top_) : clears(bottom_, left_));
    return plan_.step > 0 && heights && rows && ends && left_of(right_, to_ball(plan_.far)) &&
           left_of(to_ball(-plan_.far), left_);
  }

  /// Adds weight·μ(x)·K(x). For k + δ that is T·exp(s·δ + ψ), with |ψ| ≤ bend·|δ|²/2.
  void add_term(const Ball& x, const Ball& weight) {
    throw_if_stopped();
    const Integrand::Exponent phi = f_.exponent(x);
    const Ball kernel = over_one_minus_exp(m_, m_.mul(f_.two_pi_i, m_.sub(x, f_.centre)));
    const Ball term =
        m_.mul(m_.mul(m_.exp(phi.value), m_.one_minus(phi.power)), m_.mul(weight, kernel));
    const Ball slope = m_.add(m_.sub(phi.by_k, drift_), m_.mul(f_.two_pi_i, m_.one_minus(kernel)));
    sum_.value = m_.add(sum_.value, term);
    acb_addmul(sum_.slope, term, slope, m_.bits);
    if (acb_is_zero(f_.offset) != 0) return;

    const Bound bend = rough_.bends(x).pure + rough_.kernel_bend(x);
    const Bound reach = upper_bound(f_.offset);
    const Bound steepness = upper_bound(slope);
    Bound growth =
        upper_bound(real_part(rough_.m.mul(slope, f_.offset))) + 0.5 * bend * reach * reach;
    mag_exp(growth, growth);
    sum_.curvature =
        sum_.curvature + 0.5 * upper_bound(term) * (steepness * steepness + bend) * growth;
  }

  void add_node(const Ball& x) {
    const Ball gaussian = m_.exp(m_.mul(f_.rate, m_.mul(x, x)));
    add_term(x, m_.div(step_, m_.add(gaussian, 1)));
  }

  /// `weighted` is whether the rectangle reaches across this diagonal.
  void add_pole(long index, Complex diagonal, bool weighted) {
    const Ball x = f_.pole(static_cast<double>(index), diagonal);
    Ball weight = m_.div(m_.mul(f_.two_pi_i, -0.5), m_.mul(f_.rate, x));
    if (weighted && index >= plan_.bottom.poles)
      weight = m_.mul(weight, over_one_minus_exp(m_, m_.mul(frequency_, m_.sub(node_, x))));
    add_term(x, weight);
  }

  /// How the weights of a run of poles are bounded; empty if it is too near the line for that.
  std::optional<Weight> weight_of(long first, long end, bool weighted) const {
    if (!weighted) return Weight::kNone;
    const auto height = [](long index) {
      return std::sqrt(kPi * (static_cast<double>(index) + 0.5));
    };
    const double gap = kWeightGap * plan_.step;  // Its excess over 0.1104 covers the rounding here.
    if (height(end - 1) < plan_.line.height() - gap) return Weight::kNone;
    if (height(first) > plan_.line.height() + gap) return Weight::kAbove;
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
    return majorant_.tail(point(far, level)) + majorant_.tail(point(negated(far), level));
  }

  const ContourPlan& plan_;
  Integrand f_, rough_;
  Arithmetic m_;
  Ball bottom_, line_, top_, floor_, left_, right_;  ///< In X.
  Ball step_, node_, frequency_;                     ///< In x.
  Ball drift_;
  Majorant majorant_;
  Bound tolerance_, dropped_;
  Tangent sum_;
};

/// λ = e^(2πik)·(1 + defect), the ratio of the residues at -k - j to those at k + j. The defect is
/// at most 5t, where t = e^(-4π(πa - Im k)) is below 1/1000.
Ball row_ratio(const Integrand& f) {
  const Arithmetic& m = f.m;
  const Ball room = m.sub(m.mul(m.pi(), f.a), imag_part(f.k));
  const Bound t = exp_bound(m.mul(m.mul(m.pi(), room), -4));
  if (!(t < to_bound(1e-3)) || !left_of(Ball(), imag_part(f.k))) return indeterminate();
  return m.mul(m.exp(m.mul(f.two_pi_i, f.k)), widened(to_ball(1), 5 * t));
}

/// Bounds |λ| more closely than its ball does, which is a rectangle.
bool row_ratio_is_small(const Integrand& f) {
  // With t below 1/1000, |λ| ≤ 1.005·e^(-2π·Im k), and that is below 1 from here on.
  constexpr double kLeastHeight = 1e-3;
  return left_of(to_ball(kLeastHeight), imag_part(f.k)) && is_finite(row_ratio(f));
}

}  // namespace

std::optional<Tangent> sum_contour(const ExactShape& shape, const Ball& k,
                                   const ContourPlan& plan) {
  return ContourSum(shape, k, plan).run();
}

// N(k) = μ(k)·G(k)·(1 + λ), with log μ(k) = k²/a + f(k) + S(1/2) - S(2k - 1/2).
Ball log_divisor(const ExactShape& shape, const Ball& k, Complex drift, long bits) {
  Integrand f(shape, k, bits + rough_bits(rounded(shape), midpoint(k)),
              static_cast<double>(bits + 4) * std::numbers::ln2);
  const Arithmetic& m = f.m;
  const Ball square = m.mul(k, k);
  const Ball t = m.mul(f.rate, square);
  // The two forms agree where |Im t| < π, and each is continuous on its side of the diagonals.
  const Ball log_cut_off = midpoint(t).real() < 0
                               ? negated(m.log(m.add(m.exp(t), 1)))
                               : negated(m.add(t, m.log(m.add(m.exp(negated(t)), 1))));
  Ball log = m.add(log_cut_off, m.mul(square, f.over_a));
  log = m.add(log, m.log(negated(m.unary(acb_expm1, negated(m.mul(k, f.over_a))))));
  log = m.add(log, m.log(m.add(row_ratio(f), 1)));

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
  const Integrand f(shape, k, rough_bits(rounded(shape), midpoint(k)), 0);
  return row_ratio_is_small(f) && left_of(imag_part(k), imag_part(f.pole(0, kUpperRight)));
}

}  // namespace qzeros
