// With u = q^k and E_j = e^(r(k+j)²), formula (1) is
//   ζ#(k) = 1 + Σ_{j≥1} P_j·(1 - u·q^j)·G(E_j)/G(E_0),    G(E) = 1/(E + 1) for the paper's cut-off,
//   P_1 = (1 + 1/u)/(1 - q),    P_{j+1} = P_j·(1/u - u·q^j)/(1 - q^(j+1)).
// The factor 1 - u has been cancelled, so k = 0 is a point like any other.
#include "qzeros/zeta/series.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>

#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"
#include "zeta/cutoff/exact_cutoff.hpp"
#include "zeta/series/any_cutoff.hpp"

namespace qzeros {
namespace {

/// A running product with a disc for its error. Arb's complex balls are rectangles, which a long
/// chain of products would widen by up to √2 at each step.
class DiscProduct {
 public:
  explicit DiscProduct(Ball start) : centre_(std::move(start)) { absorb_radius(); }

  void multiply(const Ball& factor, long bits) {
    acb_get_mag(scratch_, factor);
    mag_mul(radius_, radius_, scratch_);
    acb_mul(centre_, centre_, factor, bits);
    absorb_radius();
  }

  void get(Ball& ball) const {
    acb_set(ball, centre_);
    acb_add_error_mag(ball, radius_);
  }

 private:
  void absorb_radius() {
    mag_hypot(scratch_, &centre_->real.rad, &centre_->imag.rad);
    mag_add(radius_, radius_, scratch_);
    acb_get_mid(centre_, centre_);
  }

  Ball centre_;
  Bound radius_;
  Bound scratch_;
};

// Past 64 queued tasks a thread, libgomp runs new ones inline, which would tie up the thread that
// talks to the other ranks. So only a few sums are split at a time; they keep all threads busy.
constexpr long kTasksPerThread = 8;
constexpr int kMostSplitSums = 6;

class SplitPermit {
 public:
  SplitPermit() : granted_(holders()++ < kMostSplitSums) {
    if (!granted_) --holders();
  }
  SplitPermit(const SplitPermit&) = delete;
  SplitPermit& operator=(const SplitPermit&) = delete;
  ~SplitPermit() {
    if (granted_) --holders();
  }
  bool granted() const { return granted_; }

 private:
  static std::atomic<int>& holders() {
    static std::atomic<int> count{0};
    return count;
  }
  bool granted_;
};

Ball one() { return to_ball(1); }

void one_minus(arb_struct* result, const RealBall& x, long bits) {
  arb_sub_ui(result, x, 1, bits);
  arb_neg(result, result);
}

struct Constants {
  Constants(const ExactShape& shape, Ball point, long bits)
      : cutoff(shape.cutoff, bits), k(std::move(point)), a(to_real_ball(shape.a, bits)) {
    arb_div(rate, to_real_ball(shape.d, bits), a, bits);
    arb_mul_2exp_si(rate, rate, -2);
    q = q_power(1, bits);
    acb_div_arb(over_u, k, a, bits);
    acb_exp_invexp(over_u, u, over_u, bits);
    arb_mul_2exp_si(growth, rate, 1);
    arb_exp(growth, growth, bits);
  }

  RealBall q_power(long j, long bits) const {
    RealBall power;
    arb_set_si(power, -j);
    arb_div(power, power, a, bits);
    arb_exp(power, power, bits);
    return power;
  }

  /// E_j.
  Ball gaussian(long j, long bits) const {
    Ball x;
    acb_add_si(x, k, j, bits);
    acb_sqr(x, x, bits);
    return exp_of_rate_times(x, bits);
  }

  /// E_{j+1}/E_j.
  Ball gaussian_ratio(long j, long bits) const {
    Ball x;
    acb_mul_2exp_si(x, k, 1);
    acb_add_si(x, x, 2 * j + 1, bits);
    return exp_of_rate_times(x, bits);
  }

  Ball exp_of_rate_times(Ball x, long bits) const {
    acb_mul_arb(x, x, rate, bits);
    acb_exp(x, x, bits);
    return x;
  }

  ExactCutoff cutoff;
  Ball k, u, over_u;
  RealBall a, rate, q;
  RealBall growth;  ///< e^2r, the ratio of successive ratios of E.
};

/// The terms from `first` to before `end`, and P_end, both divided by P_first.
struct Block {
  Ball sum;
  Ball product;
};

Block sum_block(const Constants& c, long first, long end, long bits) {
  RealBall q, growth, divisor, denominator;
  arb_set_round(q, c.q, bits);
  arb_set_round(growth, c.growth, bits);
  arb_one(denominator);
  RealBall power = c.q_power(first, bits);
  Ball shifted, term, scratch;  // `shifted` is u·q^j.
  acb_mul_arb(shifted, c.u, power, bits);
  Ball ratio = c.gaussian_ratio(first, bits);
  DiscProduct gaussian(c.gaussian(first, bits));
  DiscProduct numerator(one());

  // Where E - 1 has its double zero, the running product is too wide for a ball beside it.
  const long at_pole = c.cutoff.table.pole_at_origin ? std::lround(-midpoint(c.k).real()) : 0;

  // The real divisors 1 - q^(j+1) are gathered, to divide only once.
  Block block;
  for (long j = first; j < end && !stop_requested(); ++j) {
    numerator.get(term);
    acb_sub_ui(scratch, shifted, 1, bits);
    acb_mul(term, term, scratch, bits);
    gaussian.get(scratch);
    if (j == at_pole) scratch = c.gaussian(j, bits);
    c.cutoff.apply(term, scratch, bits);
    acb_sub(block.sum, block.sum, term, bits);

    acb_sub(scratch, c.over_u, shifted, bits);
    numerator.multiply(scratch, bits);
    arb_mul(power, power, q, bits);
    one_minus(divisor, power, bits);
    acb_mul_arb(block.sum, block.sum, divisor, bits);
    arb_mul(denominator, denominator, divisor, bits);
    acb_mul_arb(shifted, shifted, q, bits);
    gaussian.multiply(ratio, bits);
    acb_mul_arb(ratio, ratio, growth, bits);
  }
  acb_div_arb(block.sum, block.sum, denominator, bits);
  numerator.get(block.product);
  acb_div_arb(block.product, block.product, denominator, bits);
  return block;
}

/// Bounds the terms from j on by a geometric series; docs/certificates.md has the proof.
Bound tail_bound(const Constants& c, long j, const Ball& product, long bits) {
  const RealBall power = c.q_power(j, bits);
  Ball shifted, factor;
  acb_mul_arb(shifted, c.u, power, bits);
  RealBall divisor;
  one_minus(divisor, c.q_power(j + 1, bits), bits);
  acb_sub(factor, c.over_u, shifted, bits);
  acb_div_arb(factor, factor, divisor, bits);

  // θ may be within 1e-9 of 1, closer than a Bound can tell.
  RealBall theta, other;
  acb_abs(theta, factor, bits);
  acb_abs(other, c.over_u, bits);
  arb_max(theta, theta, other, bits);
  acb_abs(other, c.gaussian_ratio(j, bits), bits);
  arb_div(theta, theta, other, bits);
  one_minus(theta, theta, bits);
  arb_sub_ui(other, other, 1, bits);

  Bound tail, scratch;
  const Bound gaussian = lower_bound(c.gaussian(j, bits));
  if (arb_is_positive(theta) == 0 || arb_is_positive(other) == 0 ||
      mag_cmp_2exp_si(gaussian, 1) < 0) {
    mag_inf(tail);
    return tail;
  }
  mag_add_ui(tail, upper_bound(shifted), 1);
  mag_mul(tail, tail, upper_bound(product));
  mag_mul_2exp_si(tail, tail, 1);
  mag_div(tail, tail, gaussian);
  arb_get_mag_lower(scratch, theta);
  mag_div(tail, tail, scratch);
  return tail;
}

}  // namespace

Ball sum_series(const ExactShape& shape, const Ball& k, const SeriesPlan& plan) {
  const long bits = plan.block_bits.front();
  const Constants c(shape, k, bits);
  const std::size_t count = plan.block_bits.size();
  std::vector<Block> blocks(count);
  const SplitPermit permit;
  [[maybe_unused]] const auto tasks =
      std::min<std::size_t>(count, kTasksPerThread * omp_get_num_threads());
#pragma omp taskloop default(shared) num_tasks(tasks) if (count > 1 && permit.granted())
  for (std::size_t i = 0; i < count; ++i) {
    if (stop_requested()) continue;
    const long first = 1 + static_cast<long>(i) * plan.block_length;
    blocks[i] =
        sum_block(c, first, std::min(first + plan.block_length, plan.terms), plan.block_bits[i]);
  }
  throw_if_stopped();

  Ball prefix, sum;
  RealBall divisor;
  one_minus(divisor, c.q, bits);
  acb_add_ui(prefix, c.over_u, 1, bits);
  acb_div_arb(prefix, prefix, divisor, bits);
  DiscProduct product(prefix);
  for (const Block& block : blocks) {
    acb_addmul(sum, prefix, block.sum, bits);
    product.multiply(block.product, bits);
    product.get(prefix);
  }
  acb_add_error_mag(sum, tail_bound(c, plan.terms, prefix, bits));

  const Arithmetic m{bits};
  const Ball first = c.gaussian(0, bits);
  if (!c.cutoff.table.divides) return m.add(sum, c.cutoff.at(first, bits));
  return m.add(m.mul(sum, m.add(first, -c.cutoff.table.wrap)), 1);
}

Ball sum_series(const std::string& a, const std::string& d, const Ball& k, const SeriesPlan& plan) {
  return sum_series({a, d}, k, plan);
}

}  // namespace qzeros
