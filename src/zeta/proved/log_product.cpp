#include "zeta/proved/log_product.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

// At the clearance ρ the Euler-Maclaurin terms fall to e^(-2πρ). Asking for only e^(-3ρ) keeps them
// few.
constexpr double kNatsPerClearance = 3;
constexpr double kMostProductShifts = 1e7;
constexpr double kDebyeReach = 3;  // Of |v/a|: each term is then under a quarter of the last.

/// p·w, for the coefficients of p from the constant up.
Ball horner_times(const std::vector<Ball>& p, std::size_t count, const Ball& w, long bits) {
  Ball sum;
  for (std::size_t i = count; i-- > 0;) {
    acb_add(sum, sum, p[i], bits);
    acb_mul(sum, sum, w, bits);
  }
  return sum;
}

Ball bernoulli_number(long n, long bits) {
  Ball b;
  arb_bernoulli_ui(&b->real, n, bits);
  return b;
}

Ball over_factorial(Ball x, long n, long bits) {
  RealBall factorial;
  arb_fac_ui(factorial, n, bits);
  acb_div_arb(x, x, factorial, bits);
  return x;
}

}  // namespace

LogProduct::LogProduct(Ball a, long bits, double nats)
    : m_{bits},
      a_(std::move(a)),
      over_a_(m_.inverse(a_)),
      period_(m_.mul(m_.mul(m_.pi(), a_), 2)),
      half_period_(lower_bound(m_.mul(period_, 0.5))),
      nats_(nats) {}

Bound LogProduct::clearance(const Ball& v) const {
  const double turns = std::round(midpoint(v).imag() / midpoint(period_).real());
  const Ball offset = turns == 0 ? imag_part(v) : m_.sub(imag_part(v), m_.mul(period_, turns));
  Bound up, to_next;
  mag_sub_lower(to_next, lower_bound(period_), upper_bound(offset));
  mag_min(up, lower_bound(offset), to_next);
  const Bound along = positive_part(v);
  Bound result;
  mag_mul_lower(up, up, up);
  mag_mul_lower(result, along, along);
  mag_add_lower(result, result, up);
  mag_sqrt_lower(result, result);
  return result;
}

// Σ_l ρ_l^-m for m ≥ 3. All singularities but the nearest are πa, πa, 3πa, 3πa, … away at least.
Bound LogProduct::inverse_powers(const Bound& clearance, unsigned long exponent) const {
  return over_power(clearance, exponent) + 2.2 * over_power(half_period_, exponent);
}

Bound LogProduct::bend_remainder(const Bound& clearance) const {
  return 1.2 * inverse_powers(clearance, 3);  // 3π/8, rounded up.
}

Bound LogProduct::coth_bound(const Bound& clearance) const {
  return 0.5 * upper_bound(over_a_) + to_bound(1.6) / clearance;  // π/2, rounded up.
}

// Only a few lengths are used, so that only a few polynomials are made.
long LogProduct::terms_for(double clearance) const {
  const double reach = 2 * kPi * std::min(clearance, mag_get_d(half_period_));
  long terms = 2;
  // The remainder is about (2N - 1)!/reach^(2N - 1).
  for (; 2.0 * static_cast<double>(terms) < reach; terms += 1 + terms / 4) {
    const double n = 2.0 * static_cast<double>(terms) - 1;
    if (n * (std::log(n / reach) - 1) + std::log(n) / 2 + 2 < -nats_) break;
  }
  return terms;
}

const LogProduct::Corrections& LogProduct::corrections(long terms) {
  if (const auto found = corrections_.find(terms); found != corrections_.end())
    return found->second;
  // Place i holds the coefficient of w^(i+1). f' = w/a, and a·w' = -w - w².
  std::vector<Ball> derivative{over_a_};
  const auto differentiate = [&] {
    derivative.emplace_back();
    for (std::size_t i = derivative.size(); i-- > 0;) {
      acb_mul_ui(derivative[i], derivative[i], i + 1, m_.bits);
      if (i > 0) acb_addmul_ui(derivative[i], derivative[i - 1], i, m_.bits);
      derivative[i] = negated(m_.mul(derivative[i], over_a_));
    }
  };
  const auto add_to = [&](std::vector<Ball>& sum, const Ball& weight) {
    sum.resize(derivative.size());
    for (std::size_t i = 0; i < sum.size(); ++i) acb_addmul(sum[i], derivative[i], weight, m_.bits);
  };
  Corrections result;
  for (long n = 1; n <= terms; ++n) {
    throw_if_stopped();
    // -B_2n(1/2)/(2n)! = (1 - 2^(1-2n))·B_2n/(2n)!.
    Ball small = to_ball(1);
    acb_mul_2exp_si(small, small, 1 - 2 * n);
    const Ball weight = m_.mul(m_.one_minus(small),
                               over_factorial(bernoulli_number(2 * n, m_.bits), 2 * n, m_.bits));
    add_to(result.value, weight);
    differentiate();
    add_to(result.slope, weight);
    differentiate();
  }
  result.bernoulli = upper_bound(bernoulli_number(2 * terms, m_.bits));
  return corrections_[terms] = std::move(result);
}

// D(u) = ∫ t/(e^t - 1) dt from 0 to u = u·(1 - u/4 + Σ B_2n·u^2n/(2n + 1)!).
Ball LogProduct::debye(const Ball& u) {
  const Bound size = upper_bound(u);
  const Bound ratio = size * size / to_bound(39);  // Above |u/2π|².
  const double log_size = log2_of(size * upper_bound(a_)) * std::numbers::ln2;
  const auto count = static_cast<std::size_t>(
      std::max(0.0, (nats_ + 2 + log_size) / (-log2_of(ratio) * std::numbers::ln2)));
  while (debye_coefficients_.size() < count) {
    const long n = std::ssize(debye_coefficients_) + 1;
    debye_coefficients_.push_back(
        over_factorial(bernoulli_number(2 * n, m_.bits), 2 * n + 1, m_.bits));
  }
  Bound tail;
  mag_pow_ui(tail, ratio, count + 1);
  const Ball sum = horner_times(debye_coefficients_, count, m_.mul(u, u), m_.bits);
  return m_.mul(u, m_.add(widened(sum, 2 * tail), m_.one_minus(m_.mul(u, 0.25))));
}

// ∫ f from v to ∞, plus aπ²/6. It is a·(π²/6 - Li₂(e^-u)) with u = v/a, and near 0 a·D(u) - v·f(v).
Ball LogProduct::integral(const Ball& v, const Ball& power, const Ball& log) {
  const Ball u = m_.mul(v, over_a_);
  if (upper_bound(u) < to_bound(kDebyeReach)) return m_.sub(m_.mul(a_, debye(u)), m_.mul(v, log));
  Ball at_one = m_.mul(m_.pi(), m_.pi());
  acb_div_ui(at_one, at_one, 6, m_.bits);
  return m_.mul(a_, m_.sub(at_one, m_.unary(acb_hypgeom_dilog, power)));
}

LogProduct::Value LogProduct::at(Ball v, Ball power) {
  Value s;
  Bound rho = clearance(v);
  const double needed = std::min(nats_ / kNatsPerClearance, mag_get_d(half_period_));
  if (mag_get_d(rho) < needed) {
    // S(v) = f(v + 1/2) + S(v + 1).
    const double shifts = std::ceil(needed - midpoint(v).real());
    if (!(shifts < kMostProductShifts)) return {indeterminate(), indeterminate()};
    const Ball q = power_of(to_ball(1));
    Ball factor = power_of(m_.add(v, 0.5));
    for (long j = 0; j < std::lround(shifts); ++j, factor = m_.mul(factor, q)) {
      throw_if_stopped();
      const Ball rest = m_.one_minus(factor);
      s.value = m_.add(s.value, m_.log(rest));
      s.slope = m_.add(s.slope, m_.div(factor, rest));
    }
    s.slope = m_.mul(s.slope, over_a_);
    v = m_.add(v, std::max(0.0, shifts));
    power = power_of(v);
    rho = clearance(v);
  }

  const Ball rest = m_.one_minus(power);
  const Ball log = m_.log(rest);
  const Ball w = m_.div(power, rest);
  const long terms = terms_for(mag_get_d(rho));
  const Corrections& c = corrections(terms);
  s.value = m_.add(s.value, integral(v, power, log));
  s.value = m_.add(s.value, horner_times(c.value, c.value.size(), w, m_.bits));
  s.slope = m_.add(m_.sub(s.slope, log), horner_times(c.slope, c.slope.size(), w, m_.bits));
  // The factors are π/2 over 2N, and π/2.
  const Bound value_error =
      0.8 / static_cast<double>(terms) * c.bernoulli * inverse_powers(rho, 2 * terms - 1);
  const Bound slope_error = 1.6 * c.bernoulli * inverse_powers(rho, 2 * terms);
  return {widened(s.value, value_error), widened(s.slope, slope_error)};
}

}  // namespace qzeros
