#include "zeta/proved/log_product.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

// At the clearance ρ the Euler-Maclaurin terms fall to e^(-2πρ). Asking for only e^(-3ρ) keeps them
// few.
constexpr double kNatsPerClearance = 3;
constexpr double kMostProductShifts = 1e7;
constexpr double kLargestCurveRatio = 0.4;  // Of the reach to the clearance; the proof needs 1/2.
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

Ball LogProduct::reduced_height(const Ball& v) const {
  const double turns = std::round(midpoint(v).imag() / midpoint(period_).real());
  return turns == 0 ? imag_part(v) : m_.sub(imag_part(v), m_.mul(period_, turns));
}

Bound LogProduct::clearance(const Ball& v) const {
  const Ball offset = reduced_height(v);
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
long LogProduct::terms_for(double clearance, double nats) const {
  const double reach = 2 * kPi * std::min(clearance, mag_get_d(half_period_));
  long terms = 2;
  // The remainder is about (2N - 1)!/reach^(2N - 1).
  for (; 2.0 * static_cast<double>(terms) < reach; terms += 1 + terms / 4) {
    const double n = 2.0 * static_cast<double>(terms) - 1;
    if (n * (std::log(n / reach) - 1) + std::log(n) / 2 + 2 < -nats) break;
  }
  return terms;
}

// S(v) = f(v + 1/2) + S(v + 1) is used so many times, to get away from the singularities.
double LogProduct::shifts_for(const Ball& v, double clearance, double nats) const {
  const double needed = std::min(nats / kNatsPerClearance, mag_get_d(half_period_));
  return clearance < needed ? std::max(0.0, std::ceil(needed - midpoint(v).real())) : 0;
}

// f' = w/a, and a·w' = -w - w².
const LogProduct::Polynomial& LogProduct::derivative(std::size_t order) {
  if (derivatives_.empty()) derivatives_.push_back({over_a_});
  while (derivatives_.size() < order) {
    throw_if_stopped();
    Polynomial next = derivatives_.back();
    next.emplace_back();
    for (std::size_t i = next.size(); i-- > 0;) {
      acb_mul_ui(next[i], next[i], i + 1, m_.bits);
      if (i > 0) acb_addmul_ui(next[i], next[i - 1], i, m_.bits);
      next[i] = negated(m_.mul(next[i], over_a_));
    }
    derivatives_.push_back(std::move(next));
  }
  return derivatives_[order - 1];
}

/// Adds that derivative of the corrections.
void LogProduct::add_corrections(Polynomial& sum, const Corrections& c, std::size_t order) {
  for (std::size_t n = 0; n < c.weights.size(); ++n) {
    const Polynomial& term = derivative(2 * n + 1 + order);
    sum.resize(std::max(sum.size(), term.size()));
    for (std::size_t i = 0; i < term.size(); ++i)
      acb_addmul(sum[i], term[i], c.weights[n], m_.bits);
  }
}

LogProduct::Corrections& LogProduct::corrections(long terms) {
  if (const auto found = corrections_.find(terms); found != corrections_.end())
    return found->second;
  Corrections result;
  for (long n = 1; n <= terms; ++n) {
    // -B_2n(1/2)/(2n)! = (1 - 2^(1-2n))·B_2n/(2n)!.
    Ball small = to_ball(1);
    acb_mul_2exp_si(small, small, 1 - 2 * n);
    result.weights.push_back(m_.mul(
        m_.one_minus(small), over_factorial(bernoulli_number(2 * n, m_.bits), 2 * n, m_.bits)));
  }
  add_corrections(result.value, result, 0);
  add_corrections(result.slope, result, 1);
  result.bernoulli = upper_bound(bernoulli_number(2 * terms, m_.bits));
  return corrections_[terms] = std::move(result);
}

// The factor is π/2 over 2N.
Bound LogProduct::value_remainder(const Corrections& c, const Bound& clearance) const {
  return 0.8 / static_cast<double>(c.weights.size()) * c.bernoulli *
         inverse_powers(clearance, 2 * c.weights.size() - 1);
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
  // Li₂(z) = D(-log(1 - z)) = -π²/6 - log²(-z)/2 - Li₂(1/z). Arb's own is many times slower.
  Ball dilogarithm;
  if (upper_bound(log) < to_bound(kDebyeReach)) {
    dilogarithm = debye(negated(log));
  } else if (to_bound(2) < lower_bound(power)) {
    const Ball turned = m_.log(negated(power));
    dilogarithm = negated(m_.add(m_.add(at_one, m_.mul(m_.mul(turned, turned), 0.5)),
                                 debye(negated(m_.log(m_.one_minus(m_.inverse(power)))))));
  } else {
    dilogarithm = m_.unary(acb_hypgeom_dilog, power);
  }
  return m_.mul(a_, m_.sub(at_one, dilogarithm));
}

LogProduct::Value LogProduct::at(Ball v, Ball power) {
  Value s;
  Bound rho = clearance(v);
  if (const double shifts = shifts_for(v, mag_get_d(rho), nats_); shifts != 0) {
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
    v = m_.add(v, shifts);
    power = power_of(v);
    rho = clearance(v);
  }

  const Ball rest = m_.one_minus(power);
  const Ball log = m_.log(rest);
  const Ball w = m_.div(power, rest);
  const long terms = terms_for(mag_get_d(rho), nats_);
  const Corrections& c = corrections(terms);
  s.value = m_.add(s.value, integral(v, power, log));
  s.value = m_.add(s.value, horner_times(c.value, c.value.size(), w, m_.bits));
  s.slope = m_.add(m_.sub(s.slope, log), horner_times(c.slope, c.slope.size(), w, m_.bits));
  // The factor is π/2.
  const Bound slope_error = 1.6 * c.bernoulli * inverse_powers(rho, 2 * terms);
  return {widened(s.value, value_remainder(c, rho)), widened(s.slope, slope_error)};
}

Ball LogProduct::taylor_factor(double reach, std::size_t order) const {
  Ball power;
  acb_pow_ui(power, to_ball(reach), order, m_.bits);
  return over_factorial(power, static_cast<long>(order), m_.bits);
}

/// Adds the coefficients of f(v + 1/2 + j), for j below `count`.
void LogProduct::add_factors(Curve& curve, const Ball& v, long count, double reach) {
  std::vector<Ball> sums(curve.coefficients.size());
  const Ball q = power_of(to_ball(1));
  Ball factor = power_of(m_.add(v, 0.5));
  for (long j = 0; j < count; ++j, factor = m_.mul(factor, q)) {
    throw_if_stopped();
    const std::vector<Ball> w =
        powers_of(m_.div(factor, m_.one_minus(factor)), sums.size(), m_.bits);
    for (std::size_t i = 0; i < sums.size(); ++i) acb_add(sums[i], sums[i], w[i], m_.bits);
  }
  for (std::size_t n = 2; n < sums.size(); ++n)
    acb_addmul(curve.coefficients[n], dot(derivative(n), std::span(sums).subspan(1), m_.bits),
               taylor_factor(reach, n), m_.bits);
}

LogProduct::Curve LogProduct::curve(Ball v, Ball power, double reach, double nats) {
  Curve result;
  const Bound rho = clearance(v);
  const Bound ratio = to_bound(reach) / std::min(rho, half_period_);
  const double shifts = shifts_for(m_.add(v, -reach), mag_get_d(rho) - reach, nats);
  mag_inf(result.rest);
  if (!(ratio < to_bound(kLargestCurveRatio) && shifts < kMostProductShifts)) return result;

  // The coefficient n is at most reach^n·(Σ_n + π·Σ_(n-1))/n, and that at least halves with each n.
  const double fall = -log2_of(ratio) * std::numbers::ln2;
  const auto degree =
      static_cast<unsigned long>(std::max(3.0, std::ceil((nats + std::log(2 + 2 * reach)) / fall)));
  mag_pow_ui(result.rest, to_bound(reach), degree + 1);
  result.rest = 2 / static_cast<double>(degree) * result.rest *
                (inverse_powers(rho, degree + 1) + 3.15 * inverse_powers(rho, degree));
  result.coefficients.resize(degree + 1);
  if (shifts > 0) {
    add_factors(result, v, std::lround(shifts), reach);
    v = m_.add(v, shifts);
    power = power_of(v);
  }

  Bound least;
  mag_sub_lower(least, clearance(v), to_bound(reach));
  Corrections& c = corrections(terms_for(mag_get_d(least), nats));
  for (std::size_t n = c.curve.size() + 2; n <= degree; ++n) {
    Polynomial whole = derivative(n - 1);
    for (Ball& coefficient : whole) acb_neg(coefficient, coefficient);
    add_corrections(whole, c, n);
    const Ball factor = taylor_factor(reach, n);
    for (Ball& coefficient : whole) coefficient = m_.mul(coefficient, factor);
    c.curve.push_back(std::move(whole));
  }
  const std::vector<Ball> w =
      powers_of(m_.div(power, m_.one_minus(power)), c.curve[degree - 2].size() + 1, m_.bits);
  for (std::size_t n = 2; n <= degree; ++n)
    acb_add(result.coefficients[n], result.coefficients[n],
            dot(c.curve[n - 2], std::span(w).subspan(1), m_.bits), m_.bits);
  // By Cauchy's inequality, no coefficient of the Euler-Maclaurin remainder exceeds its bound on
  // the disc.
  result.rest = result.rest + static_cast<double>(degree) * value_remainder(c, least);
  return result;
}

}  // namespace qzeros
