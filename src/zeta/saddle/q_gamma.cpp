#include "zeta/saddle/q_gamma.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <tuple>

#include "function/bernoulli.hpp"

namespace qzeros {
namespace {

constexpr long double kLongPi = std::numbers::pi_v<long double>;
constexpr long double kNegligible = 1e-20L;
constexpr long double kShiftTo = 14;  // Euler-Maclaurin reaches kNegligible this far from a pole.
constexpr long double kLargestHalf =
    80;  // Of |Re v|/2a. The square of 64 factors e^80 is still a long double.
constexpr std::size_t kMostCorrections = 10;
constexpr long double kPowerSeriesReach = 3.5L;  // Of |v/a|, against a radius of 2π.

LongComplex plain_log(LongComplex z) { return {std::log(std::norm(z)) / 2, std::arg(z)}; }

/// ∫ log(2·sinh(t/2)/t) dt from 0 to z, for |z| below 2π.
LongComplex log_sinh_integral(LongComplex z) {
  LongComplex sum = 0;
  LongComplex power = z;
  for (int n = 1; n < kBernoulliCount; ++n) {
    power *= z * z;
    const LongComplex term = power * (bernoulli_over_factorial(n) / (2 * n * (2 * n + 1)));
    sum += term;
    if (std::norm(term) <= kNegligible * kNegligible * std::norm(z)) break;
  }
  return sum;
}

/// ∫ log(2a·sinh(t/2a)) dt from 0 to v. For large v/a it goes through the dilogarithm of e^(-v/a),
/// which is periodic; that case needs Re v > 0.
LongComplex main_integral(LongComplex v, long double a) {
  const LongComplex z = v / a;
  if (std::abs(z) < kPowerSeriesReach) return v * (plain_log(v) - 1.0L) + a * log_sinh_integral(z);
  LongComplex dilogarithm = -kLongPi * kLongPi / 6;  // Less its value at 1.
  if (z.real() < 1.5L) {
    const LongComplex w(z.real(), std::remainder(z.imag(), 2 * kLongPi));
    dilogarithm = w * (plain_log(w) - 1.0L - w / 4.0L) + log_sinh_integral(w);
  } else {
    const LongComplex q = std::exp(-z);
    LongComplex power = q;
    for (int n = 1; std::abs(power) > kNegligible; ++n, power *= q) {
      dilogarithm += power / static_cast<long double>(n * n);
    }
  }
  return v * (std::log(a) + z / 4.0L) + a * dilogarithm;
}

/// Without the checks for infinities, which cost more than the product.
LongComplex times(LongComplex x, LongComplex y) {
  return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
}

/// The sum of φ over `count` points from `last` leftwards, in steps of 1. The addition theorem
/// gives each sinh from the last, and one log serves a long product.
LogWithSlope log_of_factors(LongComplex last, long count, long double a) {
  constexpr long kLongestRun =
      64;  // Its product stays in range, and its rounding near that of one factor.
  const long double step_sinh = std::sinh(0.5L / a),
                    step_less_one = 2 * std::pow(std::sinh(0.25L / a), 2);
  LogWithSlope sum{};
  for (long done = 0; done < count;) {
    const LongComplex half = (last - static_cast<long double>(done)) / (2 * a);
    // Towards 0 a run must be short, since sinh falls there and its error does not.
    const long run =
        std::min({kLongestRun, count - done,
                  half.real() > 0 ? 1 + static_cast<long>(std::min(2 * a, 64.0L)) : kLongestRun});
    if (std::abs(half.real()) + static_cast<long double>(run) / a > kLargestHalf) {
      const LogWithSlope one = log_sinh(last - static_cast<long double>(done++), a);
      sum = {sum.log + one.log, sum.slope + one.slope};
      continue;
    }
    LongComplex sinh = std::sinh(half), cosh = std::cosh(half), product = 1, slope = 0;
    for (long j = 0; j < run; ++j) {
      slope = times(slope, sinh) + times(product, cosh);
      product = times(product, sinh);
      std::tie(sinh, cosh) = std::pair(sinh + (sinh * step_less_one - cosh * step_sinh),
                                       cosh + (cosh * step_less_one - sinh * step_sinh));
    }
    sum.log += plain_log(product) + static_cast<long double>(run) * std::log(2 * a);
    sum.slope += times(slope, std::conj(product)) / (2 * a * std::norm(product));
    done += run;
  }
  return sum;
}

}  // namespace

LogWithSlope log_sinh(LongComplex v, long double a) {
  const LongComplex half = v / (2 * a);
  if (half.real() > 0 && std::abs(half) > 1) {
    const LongComplex q = std::exp(-2.0L * half);
    return {std::log(a) + half + plain_log(1.0L - q), (1.0L + q) / (2 * a * (1.0L - q))};
  }
  const LongComplex sinh = std::sinh(half);
  return {plain_log(2 * a * sinh), std::cosh(half) / (2 * a * sinh)};
}

LogWithSlope log_q_gamma(LongComplex v, long double a) {
  LogWithSlope result{};
  const bool clear_above = v.imag() > kShiftTo && std::abs(v) < kPowerSeriesReach * a;
  if (!clear_above && v.real() < kShiftTo) {
    const long double steps = std::ceil(kShiftTo - v.real());
    v += steps;
    const LogWithSlope shifts = log_of_factors(v - 0.5L, static_cast<long>(steps), a);
    result = {-shifts.log, -shifts.slope};
  }
  const LogWithSlope phi = log_sinh(v, a);
  result.log += main_integral(v, a);
  result.slope += phi.log;
  // The Taylor coefficients of u = φ' follow from u' = 1/4a² - u².
  std::array<LongComplex, 2 * kMostCorrections> u{phi.slope,
                                                  1 / (4 * a * a) - phi.slope * phi.slope};
  long double factorial = 1;
  for (std::size_t n = 0; n < u.size(); n += 2) {
    for (std::size_t m = std::max<std::size_t>(n, 2); m <= n + 1; ++m) {
      for (std::size_t i = 0; i < m; ++i) u[m] -= u[i] * u[m - 1 - i] / static_cast<long double>(m);
    }
    const long double weight = midpoint_bernoulli_over_factorial(static_cast<int>(n / 2 + 1));
    result.log += weight * factorial * u[n];
    result.slope += weight * factorial * (n + 1) * u[n + 1];
    if (std::norm(weight * factorial * u[n]) < kNegligible * kNegligible) break;
    factorial *= static_cast<long double>((n + 1) * (n + 2));
  }
  return result;
}

}  // namespace qzeros
