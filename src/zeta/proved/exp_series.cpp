// Let P be p with the sizes of its coefficients. By Cauchy's inequality on a circle of radius λ ≥
// 2, the terms of exp(p) from the n-th on sum to at most 2·exp(P(λ))/λ^n.
#include "zeta/proved/exp_series.hpp"

#include <algorithm>

namespace qzeros {
namespace {

constexpr long kWidestCircle = 24;  // The log to base 2 of λ.
constexpr double kMostExpTerms = 2000;

}  // namespace

Bound add_exp_series(std::vector<Ball>& sum, const Ball& factor, std::vector<Ball> p, double nats,
                     long bits) {
  std::vector<Bound> sizes(p.size());
  std::ranges::transform(p, sizes.begin(), upper_bound);
  double count = kMostExpTerms;
  long circle = 1;
  Bound height;
  mag_inf(height);
  for (long next = 1; next <= kWidestCircle; ++next) {
    Bound on_next;
    for (std::size_t n = p.size(); n-- > 1;) {
      mag_add(on_next, on_next, sizes[n]);
      mag_mul_2exp_si(on_next, on_next, next);
    }
    const double needed =
        (nats + 1 + mag_get_d(on_next)) / (static_cast<double>(next) * std::numbers::ln2);
    if (!(needed < count)) break;
    std::tie(count, circle, height) = std::tuple(needed, next, on_next);
  }
  if (mag_is_finite(height) == 0) return height;

  // n·e_n = Σ m·p_m·e_(n-m), since the derivative of exp(p) is p'·exp(p).
  const long length = std::max(1L, std::lround(std::ceil(count)));
  for (std::size_t m = 2; m < p.size(); ++m) acb_mul_ui(p[m], p[m], m, bits);
  std::vector<Ball> e(length);
  e[0] = factor;
  for (long n = 1; n < length; ++n) {
    acb_dot(e[n], nullptr, 0, p[1], 1, e[n - 1], -1, std::min(n, std::ssize(p) - 1), bits);
    acb_div_ui(e[n], e[n], n, bits);
  }
  if (std::ssize(sum) < length) sum.resize(length);
  for (long n = 0; n < length; ++n) acb_add(sum[n], sum[n], e[n], bits);
  mag_exp(height, height);
  mag_mul_2exp_si(height, height, 1 - circle * length);
  return height * upper_bound(factor);
}

}  // namespace qzeros
