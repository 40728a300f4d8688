#include "zeta/cutoff/exact_cutoff.hpp"

#include "function/ball_arithmetic.hpp"

namespace qzeros {
namespace {

Ball exact_root(long turn, long order, long bits) {
  Ball root = to_ball(2.0 * static_cast<double>(turn));
  acb_div_si(root, root, order, bits);
  acb_exp_pi_i(root, root, bits);
  return root;
}

using Whole = std::vector<long>;  ///< A polynomial, from its constant term up.

/// The quotient by a monic polynomial, which must leave no remainder.
template <class Number, class Subtract>
std::vector<Number> divided(std::vector<Number> x, const Whole& y, const Subtract& subtract) {
  const std::size_t degree = y.size() - 1;
  for (std::size_t i = x.size(); i-- > degree;) {
    for (std::size_t j = 0; j < degree; ++j) subtract(x[i - degree + j], x[i], y[j]);
  }
  x.erase(x.begin(), x.begin() + static_cast<std::ptrdiff_t>(degree));
  return x;
}

Whole divided(Whole x, const Whole& y) {
  return divided(std::move(x), y,
                 [](long& from, long first, long second) { from -= first * second; });
}

/// x^n - 1.
Whole less_one(long n) {
  Whole x(n + 1);
  std::tie(x.front(), x.back()) = std::pair(-1, 1);
  return x;
}

Whole cyclotomic(long n) {
  Whole x = less_one(n);
  for (long divisor = 1; divisor < n; ++divisor) {
    if (n % divisor == 0) x = divided(x, cyclotomic(divisor));
  }
  return x;
}

}  // namespace

ExactCutoff::ExactCutoff(Cutoff cutoff, long bits) : table(table_of(cutoff)), bits_(bits + 16) {
  const long period = table.period;
  // G = Σ c(n)·E^(N-n)/(E^N - 1), over n from 1 to N.
  std::vector<Ball> sum(period);
  for (long n = 1; n <= period; ++n) {
    const auto& turn = table.turns[n % period];
    if (!turn) continue;
    sum[period - n] = exact_root(*turn, table.order, bits_ + period);
    acb_addmul(first_residue_, sum[period - n], exact_root(-n, period, bits_), bits_);
  }
  acb_div_si(first_residue_, first_residue_, period, bits_);
  const Whole below = cyclotomic(period);
  above_ = divided(
      std::move(sum), divided(less_one(period), below),
      [&](Ball& from, const Ball& x, long y) { acb_submul_si(from, x, y, bits_ + period); });
  for (const long coefficient : below) below_.push_back(to_ball(static_cast<double>(coefficient)));
}

// A chain of products would widen a rectangle by √2 at each step, and these powers come by
// squaring.
void ExactCutoff::apply(Ball& x, Ball& gaussian, long bits) const {
  if (above_.size() == 1) {
    acb_add(gaussian, gaussian, below_[0], bits);
    return acb_div(x, x, gaussian, bits);
  }
  bits += 8;
  std::vector<Ball> powers{to_ball(1), gaussian};
  powers.resize(below_.size());
  for (std::size_t n = 2; n < powers.size(); ++n)
    acb_mul(powers[n], powers[n / 2], powers[n - n / 2], bits);
  acb_mul(x, x, dot(above_, powers, bits), bits);
  acb_div(x, x, dot(below_, powers, bits), bits);
}

Ball ExactCutoff::at(Ball gaussian, long bits) const {
  Ball value = to_ball(1);
  apply(value, gaussian, bits);
  return value;
}

Ball ExactCutoff::denominator(const Ball& x, long bits) const {
  return Arithmetic{bits}.mul(dot(below_, powers_of(x, below_.size(), bits), bits), below_[0]);
}

Ball ExactCutoff::residue(long m) const {
  if (table.divides) return first_residue_;
  return Arithmetic{bits_}.mul(first_residue_, residue_ratio(table, m, bits_));
}

Ball residue_ratio(const CutoffTable& table, long m, long bits) {
  return exact_root(-table.turns[(m % table.period + table.period) % table.period].value(),
                    table.order, bits);
}

}  // namespace qzeros
