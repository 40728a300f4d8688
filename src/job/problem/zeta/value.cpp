// One value of ζ#, by the method that was asked for.
#include <fmt/format.h>

#include <algorithm>

#include "job/problem/zeta/parts.hpp"
#include "qzeros/job/points.hpp"

namespace qzeros {
namespace {

// The saddle-point form's error grows with the height, where the series takes hours; so `auto`
// accepts this much for each unit of |k| whatever the tolerance.
constexpr double kErrorPerHeight = 4e-14;
constexpr long kProbeBits = 8;
constexpr double kSlowSeries = 2e9;  // Terms times bits: about a minute.

}  // namespace

PointValue zeta_value_at(const SharpZeta& zeta, const ProvedZeta& contour,
                         const DecimalPoint& point, const ValueOptions& options) {
  const Complex k = to_complex(point);
  if ((options.method == "auto" || options.method == "saddle") && options.digits == 0) {
    const auto sample = zeta.by_saddle(k);
    const double error = sample ? total_error(*sample, k) : kInfinity;
    const double allowed =
        options.method == "saddle" ? 1 : std::max(options.tolerance, kErrorPerHeight * std::abs(k));
    if (sample && error <= allowed) return value_of_sample(*sample, error, "saddle");
    if (options.method == "saddle") return no_value("saddle");
  }
  const auto bits = static_cast<double>(wanted_bits(options.digits));
  if (options.method == "contour" ||
      (options.method == "auto" &&
       contour_is_cheaper(zeta.shape(), std::abs(k.imag()), bits, Purpose::kValue))) {
    // Where it has no value at first, more precision will not give one.
    PointValue value = is_finite(contour.enclose(to_ball(k), kProbeBits))
                           ? value_by_balls(contour, point, options.digits, "contour")
                           : no_value("contour");
    if (value.resolved || options.method == "contour") return value;
  }
  const SeriesPlan plan = zeta.plan(to_ball(k), wanted_bits(options.digits));
  if (static_cast<double>(plan.terms) * static_cast<double>(plan.block_bits[0]) > kSlowSeries) {
    options.warn(
        fmt::format("the series at {}{:+}i has {} terms of {} bits, and will take minutes or more",
                    k.real(), k.imag(), plan.terms, plan.block_bits[0]));
  }
  PointValue value = value_by_balls(zeta, point, options.digits, "series");
  value.terms = std::to_string(plan.terms);
  value.b = fmt::format(
      "{:.1f}", static_cast<double>(plan.terms) / std::sqrt(zeta.shape().a / zeta.shape().d));
  return value;
}

}  // namespace qzeros
