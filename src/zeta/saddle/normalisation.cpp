#include "zeta/saddle/normalisation.hpp"

namespace qzeros {

LogWithSlope log_normalisation(const Shape& shape, Complex point) {
  constexpr long double kLongPi = std::numbers::pi_v<long double>;
  const long double a = shape.a;
  const long double rate = shape.d / (4 * a);
  const LongComplex k = point;
  const LongComplex c = k - 0.5L;
  const LongComplex pole = LongComplex(1, 1) * std::sqrt(kLongPi / (2 * rate));

  // Λ(1/2) depends on a alone, and its shifts cost more than all the rest.
  thread_local long double last_a = 0;
  thread_local LongComplex at_half;
  if (last_a != a) at_half = log_q_gamma(0.5L, a).log;
  last_a = a;

  const LogWithSlope upper = log_q_gamma(pole + c, a);
  const LogWithSlope lower = log_q_gamma(pole - c, a);
  const LogWithSlope first = log_q_gamma(k + c, a);
  const LogWithSlope sinh = log_sinh(k, a);
  // 1/G(k) = e^t + 1, through whichever of e^t and e^-t is small.
  const LongComplex t = rate * k * k;
  const bool large = t.real() > 0;
  const LongComplex small = std::exp(large ? -t : t);
  return {std::log(LongComplex(0, -kLongPi) * (small + 1.0L) / (rate * pole)) + (large ? t : 0) +
              log_sinh(pole, a).log - sinh.log + upper.log - lower.log - first.log + at_half,
          upper.slope + lower.slope - 2.0L * first.slope - sinh.slope +
              2 * rate * k * (large ? 1 : small) / (small + 1.0L)};
}

}  // namespace qzeros
