// ζ# with any cut-off, for formulas. With g_j = e^(-r(k+j)²) and the cut-off's denominator Φ, the
// poles are among the zeros of the entire function Π Φ(g_j), over j ≥ 1, or j ≥ 0 for a character.
// That therefore serves as the denominator. For minus it has double zeros at k = -j, where the
// poles are simple; the factor Γ(k + 1) mends that.
#include <fmt/format.h>

#include <array>

#include "formula/builtins/q_functions.hpp"
#include "function/removable.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "zeta/cutoff/exact_cutoff.hpp"
#include "zeta/proved/proved_zeta.hpp"
#include "zeta/series/series_only.hpp"
#include "zeta/value_cost.hpp"

namespace qzeros {
namespace {

constexpr long kMostDenominatorFactors = 10'000'000;
constexpr double kLog2WideBall = -12;  // From here on the series' cancellation spoils a ball.
constexpr double kClearOfPoles = 1;    // Nearer, the saddle-point form costs more than patches do.
constexpr double kLargestLogScale = 1e6;

/// A cut-off stands in a formula as modulus·kLargestModulus + number.
Cutoff cutoff_of(double code) {
  const int whole = std::abs(code) < kLargestModulus * (kLargestModulus + 1)
                        ? static_cast<int>(std::abs(code))
                        : 0;
  return {whole / kLargestModulus, whole % kLargestModulus};
}
Cutoff cutoff_of(std::span<const Ball> x) { return cutoff_of(midpoint(x[0]).real()); }

std::string call_with(Cutoff cutoff, std::span<const Argument> shape, const char* names) {
  const auto outside = [](const Argument& one, double least, double most) {
    const Complex value = one.constant ? midpoint(*one.constant) : least;
    return one.has_z || (one.constant && acb_is_real(*one.constant) == 0) ||
           !(value.real() >= least && value.real() <= most);
  };
  if (outside(shape[0], 0.01, 1e15) || outside(shape[1], 1e-4, 1e6))
    throw FormulaFault(
        "a must be real, from 0.01 to 1e15, and d from 1e-4 to 1e6; neither may depend on z");
  return fmt::format("_sharp({},{},z)", cutoff.modulus * kLargestModulus + cutoff.number, names);
}

bool is_shape(std::span<const Ball> x) {
  return acb_is_real(x[1]) != 0 && acb_is_real(x[2]) != 0 && left_of(Ball(), x[1]) &&
         left_of(Ball(), x[2]);
}

/// In the form that the evaluators read at each precision.
std::string ball_text(const Ball& x) {
  char* raw = arb_get_str(&x->real, acb_bits(x) + 20, ARB_STR_MORE);
  std::string text(trim(raw, "[]"));
  flint_free(raw);
  return text;
}

Ball rate_of(std::span<const Ball> x, const Arithmetic& m) {
  return m.mul(m.div(x[2], x[1]), 0.25);
}

/// (1 - g)/s, for g = e^(-rate·s²).
Ball gap_over(const Ball& s, const Ball& g, const Ball& rate, const Arithmetic& m) {
  if (to_bound(0.25) < lower_bound(s)) return m.div(m.one_minus(g), s);
  const Ball slope = m.mul(rate, s);
  Ball rest;
  acb_hypgeom_m(rest, to_ball(1), to_ball(2), negated(m.mul(slope, s)), 0, m.bits);
  return m.mul(slope, rest);
}

}  // namespace

FastValue SharpSeries::fast(double cutoff, double a, double d, Complex k) {
  const Shape shape{a, d, cutoff_of(cutoff)};
  if (!(a > 0 && d > 0 && std::abs(k.imag()) < shape.strip_top() - kClearOfPoles))
    return {kNaN, kNaN, kNaN};
  const auto sum = saddle_sum(shape_above(shape, k), {k.real(), std::abs(k.imag())});
  if (!sum || !sum->converged || sum->cancels) return {kNaN, kNaN, kNaN};
  const auto s = SharpZeta(fmt::format("{}", a), fmt::format("{}", d), shape.cutoff).by_saddle(k);
  if (!s || !(std::abs(s->log_scale) < kLargestLogScale)) return {kNaN, kNaN, kNaN};
  const auto exponent = static_cast<int>(s->log_scale / std::numbers::ln2);
  const double scale =
      std::exp(static_cast<double>(s->log_scale - exponent * std::numbers::ln2_v<long double>));
  return {scale * s->value, scale * s->derivative, scale * s->error, exponent};
}

Ball SharpSeries::value(std::span<const Ball> x, long bits) {
  const Ball& k = x[3];
  if (!is_shape(x) || !is_finite(k)) return indeterminate();
  const std::string a = ball_text(x[1]), d = ball_text(x[2]);
  const SharpZeta series(a, d, cutoff_of(x));
  const double y = std::abs(midpoint(k).imag());
  const auto wanted = static_cast<double>(bits);
  const double contour = seconds_by(kContourLaw, contour_work(series.shape(), y, wanted));
  if (!SeriesOnly::holds() && std::isfinite(contour) &&
      (log2_of(radius(k)) > kLog2WideBall ||
       contour < seconds_by(kSeriesLaw, series_work(series.shape(), y, wanted)))) {
    if (Ball result = ProvedZeta(a, d, cutoff_of(x)).enclose(k, bits); is_finite(result))
      return result;
  }
  return series.enclose(k, bits);
}

// The poles are at r(k+j)² = 2πi·m/N, which for minus includes k = -j.
bool SharpSeries::has_no_pole(std::span<const Ball> x) {
  const Arithmetic m{64};
  const Cutoff cutoff = cutoff_of(x);
  const Ball height = as_ball(upper_bound(imag_part(x[3])));
  return is_shape(x) &&
         left_of(m.mul(m.mul(rate_of(x, m), cutoff.modulus), m.mul(height, height)), m.pi()) &&
         (cutoff != kMinusCutoff || arb_contains_zero(&x[3]->imag) == 0 ||
          left_of(to_ball(-1), x[3]));
}

Ball SharpSeries::numerator(std::span<const Ball> x, long bits) {
  const auto plain = [&](const Ball& k, long precision) {
    const std::array at{x[0], x[1], x[2], k};
    return Arithmetic{precision}.mul(value(at, precision), denominator(at, precision));
  };
  return enclose_removable(plain, x[3], bits);
}

Ball SharpSeries::denominator(std::span<const Ball> x, long bits) {
  const Ball& k = x[3];
  if (!is_shape(x) || !is_finite(k)) return indeterminate();
  const Arithmetic m{bits + 16};
  const ExactCutoff cutoff(cutoff_of(x), m.bits);
  const Ball rate = rate_of(x, m);
  // Γ(k + 1) is Γ(k + divided + 1) over the first factors k + j.
  const double left = mag_get_d(radius(k)) - midpoint(k).real();
  if (!(left < kMostDenominatorFactors)) return indeterminate();
  const bool minus = cutoff.table.pole_at_origin;
  const long divided = minus ? std::lround(std::ceil(std::max(0.0, left + 1))) : -1;
  Ball product =
      minus ? m.unary(acb_gamma, m.add(k, static_cast<double>(divided + 1))) : to_ball(1);
  for (long j = cutoff.table.divides ? 1 : 0; j < kMostDenominatorFactors; ++j) {
    throw_if_stopped();
    const Ball shifted = m.add(k, static_cast<double>(j));
    const Ball g = m.exp(negated(m.mul(rate, m.mul(shifted, shifted))));
    if (j <= divided) {
      product = m.mul(product, gap_over(shifted, g, rate, m));
      continue;
    }
    // Each later g is at most e^-t times the last, so they sum to at most |g|·(1 + 1/t). Φ(g) is a
    // product of factors 1 - ω·g with |ω| = 1.
    Bound rest = static_cast<double>(cutoff.table.poles_in_period()) * upper_bound(g) *
                 (to_bound(1) + to_bound(0.5) / positive_part(m.mul(rate, shifted)));
    if (left_of(Ball(), shifted) && log2_of(rest) < -static_cast<double>(bits)) {
      mag_expm1(rest, rest);
      return widened(product, rest * upper_bound(product));
    }
    product = m.mul(product, cutoff.denominator(g, m.bits));
  }
  return indeterminate();
}

std::optional<std::string> sharp_zeta_plus(std::span<const Argument> x) {
  return call_with({}, x, "nu,nb");
}

std::optional<std::string> sharp_zeta_minus(std::span<const Argument> x) {
  return call_with(kMinusCutoff, x, "nu,nb");
}

std::optional<std::string> sharp_l(std::span<const Argument> x) {
  const std::optional<long> modulus = x[0].whole, number = x[1].whole;
  if (!modulus || !number) throw FormulaFault("sharpl(N,n,a,d,k) needs whole numbers N and n");
  if (const std::string fault = fault_of_character(*modulus, *number); !fault.empty())
    throw FormulaFault(fault);
  return call_with({static_cast<int>(*modulus), static_cast<int>(*number)}, x.subspan(2), "nc,nd");
}

}  // namespace qzeros
