#include "job/problem/point_value.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/number_text.hpp"
#include "qzeros/job/points.hpp"

namespace qzeros {
namespace {

constexpr long kDoubleBits = 56;
constexpr long kMostExtraBits = 1 << 13;

}  // namespace

PointValue no_value(const std::string& method) { return {"", "", "inf", method, "", "", false}; }

PointValue value_of_sample(const Sample& s, double error, const std::string& method) {
  return {exact(s.log_abs()), exact(std::arg(s.value)), rounded_up(error), method};
}

double total_error(const Sample& s, Complex k) {
  const double error =
      s.relative_error() + kEpsilon * (std::abs(k) * (std::abs(s.log_derivative()) / 2 + 2) +
                                       std::abs(s.log_abs()) + kPi);
  return error < 0.5 ? error / (1 - error) : kInfinity;
}

long wanted_bits(int digits) {
  return std::max(kDoubleBits, std::lround(digits * kBitsPerDigit) + 8);
}

PointValue value_by_balls(const BallFunction& f, const DecimalPoint& point, int digits,
                          const std::string& method) {
  const long bits = wanted_bits(digits);
  const long most_bits = 2 * bits + kMostExtraBits + 4 * std::ssize(point.re + point.im);
  // The point must be finer than all that cancels in the series.
  const auto cancelled = static_cast<long>(8 * std::min(std::abs(to_complex(point)), kLargestK));
  const Ball value =
      enclose_relative(f, to_ball(point.re, point.im, 2 * most_bits + cancelled), bits, most_bits);
  if (acb_is_zero(value) != 0) return {"-inf", "0", "0", method};
  if (acb_rel_accuracy_bits(value) < bits) return no_value(method);

  Ball log;
  acb_get_mid(log, value);
  acb_log(log, log, bits + 64 + std::lround(std::log2(2 + std::abs(log2_of(upper_bound(value))))));
  if (digits > 0)
    return {to_decimals(&log->real, digits), to_decimals(&log->imag, digits),
            fmt::format("1e-{}", digits), method};
  const Complex rounded = midpoint(log);
  const double error =
      std::exp2(2 - kDoubleBits) + kEpsilon * (std::abs(rounded.real()) + std::abs(rounded.imag()));
  return {exact(rounded.real()), exact(rounded.imag()), rounded_up(error), method};
}

}  // namespace qzeros
