#include "zeta/saddle/normalisation.hpp"

#include "zeta/cutoff/cutoff.hpp"

namespace qzeros {
namespace {

/// log(1/G) = log(e^t - wrap), through whichever of e^t and e^-t is small; and its slope in t.
LogWithSlope log_over_cutoff(LongComplex t, long double wrap) {
  if (wrap > 0 && std::abs(t) < 1)
    return {t / 2.0L + std::log(2.0L * std::sinh(t / 2.0L)), 0.5L + 0.5L / std::tanh(t / 2.0L)};
  const bool large = t.real() > 0;
  const LongComplex small = std::exp(large ? -t : t);
  if (large) return {t + std::log(1.0L - wrap * small), 1.0L / (1.0L - wrap * small)};
  return {std::log(small - wrap), small / (small - wrap)};
}

}  // namespace

LogWithSlope log_normalisation(const Shape& shape, Complex point) {
  constexpr long double kLongPi = std::numbers::pi_v<long double>;
  const long double a = shape.a;
  const long double rate = shape.d / (4 * a);
  const CutoffTable& table = table_of(shape.cutoff);
  const LongComplex k = point;
  const LongComplex c = k - 0.5L;
  const LongComplex pole = LongComplex(1, 1) * std::sqrt(kLongPi / (table.period * rate));

  // Λ(1/2) depends on a alone, and its shifts cost more than all the rest.
  thread_local long double last_a = 0;
  thread_local LongComplex at_half;
  if (last_a != a) at_half = log_q_gamma(0.5L, a).log;
  last_a = a;

  const LogWithSlope upper = log_q_gamma(pole + c, a);
  const LogWithSlope lower = log_q_gamma(pole - c, a);
  const LogWithSlope first = log_q_gamma(k + c, a);
  const LogWithSlope sinh = log_sinh(k, a);
  const LogWithSlope over =
      table.divides ? log_over_cutoff(rate * k * k, table.wrap) : LogWithSlope{};
  return {std::log(LongComplex(0, kLongPi) * LongComplex(table.first_residue) / (rate * pole)) +
              over.log + log_sinh(pole, a).log - sinh.log + upper.log - lower.log - first.log +
              at_half,
          upper.slope + lower.slope - 2.0L * first.slope - sinh.slope + 2 * rate * k * over.slope};
}

}  // namespace qzeros
