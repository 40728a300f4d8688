// The q-Pochhammer symbol, and the functions that are products of such symbols.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formula/builtins/q_functions.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr double kMostPochhammerFactors = 1e6;
// For a wide ball of q, more factors give a ball that is of no use.
constexpr double kWideNome = 1e-4, kMostWideFactors = 1000;
constexpr long kPochhammerGuardBits = 24;

/// The log of the product for |x| ≤ size ≤ 1/4, which is -Σ x^m/(m·(1 - q^m)). `gap` is at most 1 -
/// |q|.
Ball log_of_small_factors(const Ball& x, const Bound& x_size, const Ball& q, const Bound& gap,
                          const Arithmetic& m) {
  Ball sum, x_power = x, q_power = q;
  Bound size = x_size;
  for (double n = 1; log2_of(size / gap) > -static_cast<double>(m.bits); ++n) {
    sum = m.sub(sum, m.div(x_power, m.mul(m.one_minus(q_power), n)));
    x_power = m.mul(x_power, x);
    q_power = m.mul(q_power, q);
    size = size * x_size;
  }
  return widened(sum, 2 * size / gap);
}

}  // namespace

bool nome_is_inside(std::span<const Ball> x) { return upper_bound(x.back()) < to_bound(1); }

Ball q_pochhammer(std::span<const Ball> x, long bits) {
  if (!nome_is_inside(x) || !is_finite(x[0])) return indeterminate();
  const Arithmetic m{bits + kPochhammerGuardBits};
  const Ball& q = x[1];
  Bound gap;
  mag_sub_lower(gap, to_bound(1), upper_bound(q));
  // Balls are rectangles, which a long chain of turning factors widens. So each power is made
  // afresh, and the factors are multiplied in pairs.
  std::vector<Ball> factors;
  Ball term = x[0];
  // With one factor for each halving, both loops are about as long.
  const Bound small =
      power_of_two(-std::max(2.0, std::sqrt(static_cast<double>(bits) * mag_get_d(gap))));
  Bound size = upper_bound(term);
  const double count = (log2_of(size) - log2_of(small)) / -log2_of(upper_bound(q));
  const bool wide = to_bound(kWideNome) < radius(q);
  if (count > (wide ? kMostWideFactors : kMostPochhammerFactors)) return indeterminate();
  for (long n = 1; !(size < small); ++n) {
    throw_if_stopped();
    factors.push_back(m.one_minus(term));
    acb_pow_si(term, q, n, m.bits);
    term = m.mul(term, x[0]);
    size = size * upper_bound(q);
    if (size < radius(term)) term = widened(Ball(), size);
  }
  factors.push_back(m.exp(log_of_small_factors(term, size, q, gap, m)));
  for (std::size_t step = 1; step < factors.size(); step *= 2) {
    for (std::size_t i = 0; i + step < factors.size(); i += 2 * step)
      factors[i] = m.mul(factors[i], factors[i + step]);
  }
  return factors[0];
}

std::optional<std::string> check_nome(std::span<const Argument> x) {
  if (const auto& q = x.back().constant; q && !nome_is_inside({&*q, 1}))
    throw FormulaFault("this infinite product needs |q| < 1");
  return std::nullopt;
}

std::optional<std::string> q_gamma_outside(std::span<const Argument> x) {
  if (const auto& q = x.back().constant; q && to_bound(1) < lower_bound(*q))
    return "qgamma(nu,1/z)*z^((nu-2)*(nu-1)/2)";
  return check_nome(x);
}

std::optional<std::string> finite_q_pochhammer(std::span<const Argument> x) {
  const std::optional<long> n = x[2].whole;
  if (!n) return std::nullopt;
  return *n >= 0 ? "prod(1-nu*nb^j,j,0,z-1)" : "1/prod(1-nu*nb^(-j),j,1,-z)";
}

// Jacobi's triple product, which does not cancel as the series does.
std::optional<std::string> theta_product(std::span<const Argument> x) {
  const long n = x[0].whole.value_or(0);
  if (n < 1 || n > 4) throw FormulaFault("the first argument of jtheta must be 1, 2, 3 or 4");
  check_nome(x);
  return fmt::format(
      "{0}qpochhammer(z^2,z^2)*qpochhammer({1}*exp(2*i*nb),z^2)*qpochhammer({1}*exp(-2*i*nb),z^2)",
      n == 1   ? "2*z^0.25*sin(nb)*"
      : n == 2 ? "2*z^0.25*cos(nb)*"
               : "",
      std::array{"z^2", "-z^2", "-z", "z"}.at(n - 1));
}

}  // namespace qzeros
