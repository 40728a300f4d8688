// With z = x/a, the far form of measure.cpp is
//   μ(x)/x = exp(c·(z + 2·log(a√r)) + z/2 + Σ b_n·e^(-nz))·(1 - e^-z)/z,
//   b_n = -sinh(nc/a)/(n·sinh(n/2a)).
// It converges at every pole to the right of k, only slowly at the first few.
#include "zeta/saddle/precise_poles.hpp"

#include <algorithm>

#include "qzeros/function/ball.hpp"
#include "qzeros/function/errors.hpp"
#include "zeta/cutoff/exact_cutoff.hpp"

namespace qzeros {
namespace {

constexpr double kSlowestDecay = 0.004;
constexpr long kFirstBits = 126;
constexpr long kMostPoleBits = 2048;
constexpr double kWantedBits = 46;
constexpr long kLeastBits = 40;
constexpr long kSpareBits = 4;  // Rounding costs more than these, so the sum over n may omit them.

class PoleSum {
 public:
  PoleSum(const Shape& shape, Complex k, long bits) : shape_(shape), bits_(bits), k_(to_ball(k)) {
    arb_set_d(a_, shape.a);
    arb_const_pi(pi_, bits);
    arb_set_d(unit_, shape.d);
    arb_div(unit_, unit_, a_, bits);
    arb_sqrt(unit_, unit_, bits);
    arb_mul_2exp_si(unit_, unit_, -1);
    arb_mul(scaled_a_, a_, unit_, bits);
    arb_log(log_shift_, scaled_a_, bits);
    arb_mul_2exp_si(log_shift_, log_shift_, 1);
    acb_sub(c_, k_, to_ball(0.5), bits);
  }

  /// A term that is `shortfall` bits below the largest needs that many bits less.
  void add(std::size_t m, const kernel::Line& line, long shortfall, SumKernel with) {
    const long bits = bits_ - shortfall;
    Ball scaled, z, power, log, slope, term;
    const long number = line.table->pole_number(static_cast<long>(m));
    arb_mul_si(&scaled->real, pi_, number, bits);
    arb_div_si(&scaled->real, &scaled->real, line.table->period, bits);
    arb_sqrt(&scaled->real, &scaled->real, bits);
    arb_set(&scaled->imag, &scaled->real);
    acb_div_arb(z, scaled, scaled_a_, bits);
    acb_neg(power, z);
    acb_exp(power, power, bits);

    const double decay = midpoint(z).real() - std::abs(midpoint(c_).real()) / shape_.a;
    const auto terms = static_cast<std::size_t>(static_cast<double>(bits - kSpareBits) *
                                                std::numbers::ln2 / decay) +
                       1;
    extend_coefficients(terms);
    for (std::size_t n = terms; n-- > 0;) {
      horner(log, coefficients_[n].first, power, bits);
      horner(slope, coefficients_[n].second, power, bits);
    }
    acb_add_arb(term, z, log_shift_, bits);
    acb_add(slope, slope, term, bits);
    acb_addmul(log, term, c_, bits);
    acb_addmul(log, z, to_ball(0.5), bits);
    acb_exp(term, log, bits);
    acb_mul(term, term, one_minus(power), bits);
    acb_div(term, term, z, bits);
    if (!line.table->divides) acb_mul(term, term, residue_ratio(*line.table, number, bits), bits);
    if (with == SumKernel::kWith) apply_sum_kernel(scaled, term, slope);

    // Far below the line the weight is 1.
    if ((line.first.imag() - midpoint(scaled).imag()) * kPi <
        static_cast<double>(bits) * line.step) {
      Ball w = difference(to_ball(line.first), scaled, bits);
      acb_div(w, w, to_ball(line.step), bits);
      acb_exp_pi_i(w, w, bits);
      acb_sqr(power, w, bits);
      acb_div(term, term, one_minus(power), bits);
      acb_addmul(alias, term, w, bits_);
    }
    acb_add(value, value, term, bits_);
    acb_addmul(derivative, term, slope, bits_);
  }

  Ball value, derivative, alias;

 private:
  Ball one_minus(const Ball& x) const { return difference(to_ball(1), x, bits_); }

  /// On midpoints: Horner's rule is stable here, and rectangles would widen at each step.
  static void horner(Ball& sum, const Ball& coefficient, const Ball& x, long bits) {
    arf_struct* re = &sum->real.mid;
    arf_struct* im = &sum->imag.mid;
    arf_add(re, re, &coefficient->real.mid, bits, ARF_RND_DOWN);
    arf_add(im, im, &coefficient->imag.mid, bits, ARF_RND_DOWN);
    arf_complex_mul(re, im, re, im, &x->real.mid, &x->imag.mid, bits, ARF_RND_DOWN);
  }

  void extend_coefficients(std::size_t count) {
    while (coefficients_.size() < count) {
      const auto n = static_cast<long>(coefficients_.size()) + 1;
      Ball x, sinh, cosh;
      acb_mul_si(x, c_, n, bits_);
      acb_div_arb(x, x, a_, bits_);
      acb_sinh_cosh(sinh, cosh, x, bits_);
      acb_div_arb(x, to_ball(-0.5 * static_cast<double>(n)), a_, bits_);
      acb_sinh(x, x, bits_);
      acb_div(sinh, sinh, x, bits_);
      acb_div_si(sinh, sinh, n, bits_);
      acb_div(cosh, cosh, x, bits_);
      acb_div_arb(cosh, cosh, a_, bits_);
      coefficients_.emplace_back(std::move(sinh), std::move(cosh));
    }
  }

  void apply_sum_kernel(const Ball& scaled, Ball& term, Ball& slope) const {
    Ball e;
    acb_div_arb(e, scaled, unit_, bits_);
    acb_sub(e, e, k_, bits_);
    if (2 * kPi * midpoint(e).imag() > static_cast<double>(bits_)) return;
    acb_mul_2exp_si(e, e, 1);
    acb_exp_pi_i(e, e, bits_);
    acb_div(term, term, one_minus(e), bits_);
    acb_div(e, e, one_minus(e), bits_);
    acb_mul_arb(e, e, pi_, bits_);
    acb_addmul(slope, e, to_ball({0, -2}), bits_);
  }

  Shape shape_;
  long bits_;
  Ball k_, c_;
  RealBall a_, pi_, unit_, scaled_a_, log_shift_;
  std::vector<std::pair<Ball, Ball>> coefficients_;  ///< b_n and its derivative in k.
};

}  // namespace

std::optional<PreciseSums> precise_pole_sums(const Shape& shape, Complex k,
                                             const kernel::Line& line,
                                             const std::vector<double>& log_sizes,
                                             Complex reference, SumKernel with) {
  const double largest = std::ranges::max(log_sizes);
  for (long bits = kFirstBits; bits <= kMostPoleBits; bits += bits / 2) {
    PoleSum sum(shape, k, bits);
    for (std::size_t m = 0; m < log_sizes.size(); ++m) {
      throw_if_stopped();
      const auto shortfall = static_cast<long>((largest - log_sizes[m]) / std::numbers::ln2);
      if (shortfall >= bits) continue;
      const double re =
          shape.strip_top() * std::sqrt(line.table->pole_number(static_cast<long>(m)));
      if (re - std::abs(k.real() - 0.5) < kSlowestDecay * shape.a) return std::nullopt;
      sum.add(m, line, std::min(shortfall, bits - kLeastBits), with);
    }
    // The result matters only as far as it exceeds the line's terms, which are about e^reference.
    const double log_size =
        std::max(reference.real(), log2_of(upper_bound(sum.value)) * std::numbers::ln2);
    if (!(log2_of(radius(sum.value)) < log_size / std::numbers::ln2 - kWantedBits)) continue;
    Ball unit = to_ball({-log_size, -reference.imag()});
    acb_exp(unit, unit, bits);
    const auto scaled = [&](Ball x) {
      acb_mul(x, x, unit, bits);
      return midpoint(x);
    };
    const Complex value = scaled(sum.value);
    const Complex derivative = scaled(sum.derivative);
    return PreciseSums{
        {value, derivative, scaled(sum.alias), std::abs(value) + std::abs(derivative) / 2},
        log_size - reference.real()};
  }
  return std::nullopt;
}

}  // namespace qzeros
