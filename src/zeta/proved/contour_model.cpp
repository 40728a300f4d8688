#include "zeta/proved/contour_model.hpp"

#include <algorithm>

namespace qzeros {
namespace {

constexpr long kModelGuardBits = 20;  // For what cancels in a polynomial, and for rounding.

/// Bounds on a function and on its first two derivatives.
struct Derivatives {
  Bound value, first, second;

  Derivatives operator*(const Derivatives& y) const {
    return {value * y.value, value * y.first + first * y.value,
            value * y.second + 2 * first * y.first + second * y.value};
  }
};

/// For the polynomial in t = δ/reach, on |t| ≤ farthest.
Derivatives bound_polynomial(const std::vector<Ball>& coefficients, const Bound& farthest,
                             const Bound& over_reach) {
  Derivatives d;
  Bound size;
  for (std::size_t n = coefficients.size(); n-- > 0;) {
    mag_mul(d.second, d.second, farthest);
    mag_add(d.second, d.second, d.first);
    mag_mul(d.first, d.first, farthest);
    mag_add(d.first, d.first, d.value);
    mag_mul(d.value, d.value, farthest);
    for (const arb_struct* part : {&coefficients[n]->real, &coefficients[n]->imag}) {
      arb_get_mag(size, part);
      mag_add(d.value, d.value, size);
    }
  }
  return {d.value, d.first * over_reach, 2 * d.second * over_reach * over_reach};
}

Ball two_pi_i(const Arithmetic& m) { return m.mul(m.pi(), {0, 2}); }

Ball kernel_of(const Arithmetic& m, const Ball& x, const Ball& k) {
  return over_one_minus_exp(m, m.mul(two_pi_i(m), m.sub(x, k)));
}

// K' = 2πi·K·(1 - K), and K'' = 2πi·K'·(1 - 2K).
Derivatives bound_kernel(const Arithmetic& m, const Ball& x, const Ball& k) {
  const Ball kernel = kernel_of(m, x, k);
  const Bound turn = upper_bound(two_pi_i(m));
  const Bound first = turn * upper_bound(kernel) * upper_bound(m.one_minus(kernel));
  return {upper_bound(kernel), first, turn * first * upper_bound(m.one_minus(m.mul(kernel, 2)))};
}

}  // namespace

std::optional<ContourModel> ContourModel::over(const ExactShape& shape, const Ball& k, long bits) {
  const auto plan = inside_strip(shape, k) ? plan_contour(shape, k, bits) : std::nullopt;
  auto model = plan ? by_plan(shape, k, *plan) : std::nullopt;
  if (model) model->accuracy_ = bits;
  return model;
}

std::optional<ContourModel> ContourModel::by_plan(const ExactShape& shape, const Ball& k,
                                                  const ContourPlan& plan) {
  Integrand f(shape, k, plan.bits, plan.nats + std::log1p(mag_get_d(radius(k))));
  Integrand rough = rough_integrand(shape, k);
  ContourModel model;
  model.k_ = k;
  model.centre_ = f.centre;
  model.drift_ = plan.drift;
  model.rows_ = plan.rows;
  model.reach_ = reach_of(f);
  model.bits_ = std::lround(plan.nats / std::numbers::ln2) + kModelGuardBits;
  if (!(model.reach_ > 0)) return std::nullopt;
  // The errors of the terms seldom reach their aims, so this many aims may add up to the tolerance.
  constexpr double kAimsInTolerance = 8;
  const auto terms = static_cast<double>(plan.right - plan.left + plan.top.poles(shape.cutoff));
  Bundler bundler(f, rough, plan.drift, plan.log_tolerance - std::log1p(terms / kAimsInTolerance),
                  model.bits_);
  const auto neglected =
      sum_terms(f, rough, plan, [&](const Ball& x, const Ball& weight) { bundler.add(x, weight); });
  if (!neglected) return std::nullopt;
  model.error_ = neglected->total() + bundler.error;
  if (mag_is_finite(model.error_) == 0) return std::nullopt;
  model.bundles_ = std::move(bundler.bundles);
  for (const Bundle& bundle : model.bundles_)
    model.longest_ = std::max(model.longest_, bundle.coefficients.size());
  return model;
}

std::optional<Tangent> ContourModel::tangent(const Ball& k, long bits) const {
  if (bits > accuracy_ || acb_contains(k_, k) == 0) return std::nullopt;
  const Arithmetic m{bits_ + std::lround(std::log2(2 + reach_))};
  Tangent sum{centre_of(k), {}, {}, error_, {}};
  const Ball delta = m.sub(sum.centre, centre_);
  const Ball offset = m.sub(k, sum.centre);
  const Ball over_reach = m.inverse(to_ball(reach_));
  const Ball t = m.mul(delta, over_reach);
  const std::vector<Ball> powers = powers_of(t, longest_, m.bits);
  std::vector<Ball> slopes(longest_);
  for (std::size_t n = 1; n < longest_; ++n) {
    acb_mul_ui(slopes[n], powers[n - 1], n, m.bits);
    acb_mul(slopes[n], slopes[n], over_reach, m.bits);
  }
  const Bound farthest = upper_bound(t) + upper_bound(offset) * upper_bound(over_reach);

  for (const Bundle& bundle : bundles_) {
    const Ball rate = to_ball(bundle.slope);
    Ball factor = m.exp(m.mul(rate, delta));
    Ball log_slope = rate;
    Bound size = upper_bound(real_part(Arithmetic{MAG_BITS}.mul(rate, offset)));
    mag_exp(size, size);
    size = size * upper_bound(factor);
    const Bound steepness = upper_bound(rate);
    Derivatives outside{size, size * steepness, size * steepness * steepness};
    if (bundle.kernel_at) {
      // The difference of x and k cancels.
      const Arithmetic fine{
          m.bits +
          std::lround(log2_of(upper_bound(k) + upper_bound(*bundle.kernel_at) + to_bound(1)))};
      const Ball kernel = kernel_of(fine, *bundle.kernel_at, sum.centre);
      factor = m.mul(factor, kernel);
      log_slope = m.add(log_slope, m.mul(two_pi_i(m), m.one_minus(kernel)));
      outside = outside * bound_kernel(fine, *bundle.kernel_at, k);
    }
    const Ball value = dot(bundle.coefficients, powers, m.bits);
    Ball slope = dot(bundle.coefficients, slopes, m.bits);
    acb_addmul(slope, value, log_slope, m.bits);
    acb_addmul(sum.value, factor, value, m.bits);
    acb_addmul(sum.slope, factor, slope, m.bits);
    sum.error = sum.error + outside.value * bundle.error;
    sum.curvature = sum.curvature + 0.5 * (outside * bound_polynomial(bundle.coefficients, farthest,
                                                                      upper_bound(over_reach)))
                                              .second;
  }
  if (!is_finite(widened(m.add(sum.value, sum.slope), sum.error + sum.curvature)))
    return std::nullopt;
  return sum;
}

}  // namespace qzeros
