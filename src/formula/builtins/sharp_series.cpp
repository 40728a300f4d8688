// ζ# and its companion, for formulas. With g_j = e^(-r(k+j)²), their poles are among the zeros of
// the entire function Π_{j≥1} (1 ± g_j), which therefore serves as their denominator. For the
// companion it has double zeros at k = -j, where the poles are simple; the factor Γ(k + 1) mends
// that.
#include <fmt/format.h>

#include <array>

#include "formula/builtins/q_functions.hpp"
#include "function/removable.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "zeta/proved/proved_zeta.hpp"
#include "zeta/series/companion.hpp"
#include "zeta/series/series_only.hpp"
#include "zeta/value_cost.hpp"

namespace qzeros {
namespace {

constexpr long kMostDenominatorFactors = 10'000'000;
constexpr double kLog2WideBall = -12;  // From here on the series' cancellation spoils a ball.
constexpr double kClearOfPoles = 1;    // Nearer, the saddle-point form costs more than patches do.
constexpr double kLargestLogScale = 1e6;

bool is_shape(std::span<const Ball> x) {
  return acb_is_real(x[0]) != 0 && acb_is_real(x[1]) != 0 && left_of(Ball(), x[0]) &&
         left_of(Ball(), x[1]);
}

/// In the form that the evaluators read at each precision.
std::string ball_text(const Ball& x) {
  char* raw = arb_get_str(&x->real, acb_bits(x) + 20, ARB_STR_MORE);
  std::string text(trim(raw, "[]"));
  flint_free(raw);
  return text;
}

Ball rate_of(std::span<const Ball> x, const Arithmetic& m) {
  return m.mul(m.div(x[1], x[0]), 0.25);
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

FastValue fast_sharp_zeta(double a, double d, Complex k) {
  const Shape shape{a, d};
  if (!(a > 0 && d > 0 && std::abs(k.imag()) < shape.strip_top() - kClearOfPoles))
    return {kNaN, kNaN, kNaN};
  const auto sum = saddle_sum(shape, {k.real(), std::abs(k.imag())});
  if (!sum || !sum->converged || sum->cancels) return {kNaN, kNaN, kNaN};
  const auto s = SharpZeta(fmt::format("{}", a), fmt::format("{}", d)).by_saddle(k);
  if (!s || !(std::abs(s->log_scale) < kLargestLogScale)) return {kNaN, kNaN, kNaN};
  const auto exponent = static_cast<int>(s->log_scale / std::numbers::ln2);
  const double scale =
      std::exp(static_cast<double>(s->log_scale - exponent * std::numbers::ln2_v<long double>));
  return {scale * s->value, scale * s->derivative, scale * s->error, exponent};
}

template <int Sign>
Ball SharpSeries<Sign>::value(std::span<const Ball> x, long bits) {
  if (!is_shape(x) || !is_finite(x[2])) return indeterminate();
  const std::string a = ball_text(x[0]), d = ball_text(x[1]);
  const SharpZeta series(a, d);
  const double y = std::abs(midpoint(x[2]).imag());
  const auto wanted = static_cast<double>(bits);
  const double contour = seconds_by(kContourLaw, contour_work(series.shape(), y, wanted));
  if (Sign > 0 && !SeriesOnly::holds() && std::isfinite(contour) &&
      (log2_of(radius(x[2])) > kLog2WideBall ||
       contour < seconds_by(kSeriesLaw, series_work(series.shape(), y, wanted)))) {
    if (Ball result = ProvedZeta(a, d).enclose(x[2], bits); is_finite(result)) return result;
  }
  return (Sign > 0 ? sum_series : sum_companion_series)(a, d, x[2], series.plan(x[2], bits));
}

// The poles are at r(k+j)² = iπ(2m + 1), and for the companion at 2πim, which includes k = -j.
template <int Sign>
bool SharpSeries<Sign>::has_no_pole(std::span<const Ball> x) {
  const Arithmetic m{64};
  const Ball height = as_ball(upper_bound(imag_part(x[2])));
  return is_shape(x) &&
         left_of(m.mul(rate_of(x, m), m.mul(height, height)), m.mul(m.pi(), Sign > 0 ? 0.5 : 1)) &&
         (Sign > 0 || arb_contains_zero(&x[2]->imag) == 0 || left_of(to_ball(-1), x[2]));
}

template <int Sign>
Ball SharpSeries<Sign>::numerator(std::span<const Ball> x, long bits) {
  const auto plain = [&](const Ball& k, long precision) {
    const std::array at{x[0], x[1], k};
    return Arithmetic{precision}.mul(value(at, precision), denominator(at, precision));
  };
  return enclose_removable(plain, x[2], bits);
}

template <int Sign>
Ball SharpSeries<Sign>::denominator(std::span<const Ball> x, long bits) {
  if (!is_shape(x) || !is_finite(x[2])) return indeterminate();
  const Arithmetic m{bits + 16};
  const Ball rate = rate_of(x, m);
  // Γ(k + 1) is Γ(k + divided + 1) over the first factors k + j.
  const double left = mag_get_d(radius(x[2])) - midpoint(x[2]).real();
  if (!(left < kMostDenominatorFactors)) return indeterminate();
  const long divided = Sign > 0 ? 0 : std::lround(std::ceil(std::max(0.0, left + 1)));
  Ball product =
      Sign > 0 ? to_ball(1) : m.unary(acb_gamma, m.add(x[2], static_cast<double>(divided + 1)));
  for (long j = 1; j < kMostDenominatorFactors; ++j) {
    throw_if_stopped();
    const Ball shifted = m.add(x[2], static_cast<double>(j));
    const Ball g = m.exp(negated(m.mul(rate, m.mul(shifted, shifted))));
    if (j <= divided) {
      product = m.mul(product, gap_over(shifted, g, rate, m));
      continue;
    }
    // Each later g is at most e^-t times the last, so they sum to at most |g|·(1 + 1/t).
    Bound rest =
        upper_bound(g) * (to_bound(1) + to_bound(0.5) / positive_part(m.mul(rate, shifted)));
    if (left_of(Ball(), shifted) && log2_of(rest) < -static_cast<double>(bits)) {
      mag_expm1(rest, rest);
      return widened(product, rest * upper_bound(product));
    }
    product = m.mul(product, m.add(m.mul(g, Sign), 1));
  }
  return indeterminate();
}

template struct SharpSeries<1>;
template struct SharpSeries<-1>;

std::optional<std::string> check_shape(std::span<const Argument> x) {
  const auto outside = [](const Argument& one, double least, double most) {
    const Complex value = one.constant ? midpoint(*one.constant) : least;
    return one.has_z || (one.constant && acb_is_real(*one.constant) == 0) ||
           !(value.real() >= least && value.real() <= most);
  };
  if (outside(x[0], 0.01, 1e15) || outside(x[1], 1e-4, 1e6))
    throw FormulaFault(
        "a must be real, from 0.01 to 1e15, and d from 1e-4 to 1e6; neither may depend on z");
  return std::nullopt;
}

}  // namespace qzeros
