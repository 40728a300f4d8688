// Φ has a simple pole there, since μ has a zero. In units of the first residue its term is
// 2·K(0)·(μ/x)(0), with (μ/x)(0) = exp(Λ(c) - Λ(-c)). The reflection Λ(c) + Λ(-c) = -log(2·sin πk)
// leaves only the Λ whose argument is on the right.
#include "zeta/saddle/origin.hpp"

#include "zeta/cutoff/cutoff.hpp"

namespace qzeros {

std::optional<LogWithSlope> log_of_origin_term(const Shape& shape, Complex k) {
  // The classical limit is the one from the right of k = 1/2, where this term vanishes.
  if (shape.a == kClassicalShape.a) return std::nullopt;
  // Over the first pole's term it is about e^(-1.5π·Im k)·(2ε/|k|)^(1 - 2·Re k).
  constexpr double kAlwaysBelow = 40;
  const double growth = (1 - 2 * k.real()) * std::log(2 + shape.strip_top());
  if (!table_of(shape.cutoff).pole_at_origin ||
      (k.imag() > kAlwaysBelow && growth < 3 * k.imag() - 50))
    return std::nullopt;
  const LongComplex pi_i(0, std::numbers::pi_v<long double>);
  const LongComplex c = LongComplex(k) - 0.5L;
  const long double log_rate = std::log(static_cast<long double>(shape.rate()));
  LogWithSlope term{std::numbers::ln2_v<long double> + c * log_rate + pi_i * (c + 2.0L),
                    log_rate + pi_i};
  if (c.real() >= 0) {
    const LogWithSlope gamma = log_q_gamma(c, shape.a);
    return LogWithSlope{term.log + 2.0L * gamma.log, term.slope + 2.0L * gamma.slope};
  }
  const LogWithSlope gamma = log_q_gamma(-c, shape.a);
  const LongComplex small =
      std::exp(2.0L * pi_i * LongComplex(std::remainder(k.real(), 1), k.imag()));
  return LogWithSlope{term.log - 2.0L * (gamma.log + std::log(1.0L - small)) + 2.0L * pi_i * c,
                      term.slope + 2.0L * (gamma.slope + pi_i * (1.0L + small) / (1.0L - small))};
}

}  // namespace qzeros
