#include "qzeros/function/decimal.hpp"

#include <charconv>
#include <cstdlib>
#include <sstream>

#include "qzeros/function/analytic.hpp"

namespace qzeros {
namespace {

constexpr long kLargestExponent = 300;
constexpr long kLongestPlain = 20;  // Beyond this many zeros, an exponent reads better.

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// Spells 0.digits · 10^point.
std::string spell(std::string digits, long point) {
  const auto count = static_cast<long>(digits.size());
  if (std::abs(point) > kLongestPlain) {
    if (count > 1) digits.insert(1, ".");
    return digits + "e" + std::to_string(point - 1);
  }
  if (point <= 0) return "0." + std::string(-point, '0') + digits;
  if (point >= count) return digits + std::string(point - count, '0');
  return digits.insert(point, ".");
}

}  // namespace

std::optional<std::string> canonical_decimal(std::string_view text) {
  const bool negative = take_sign(text);
  std::string digits(take_digits(text));
  auto point = static_cast<long>(digits.size());
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    digits += take_digits(text);
  }
  if (digits.empty()) return std::nullopt;
  if (text.starts_with('e') || text.starts_with('E')) {
    text.remove_prefix(1);
    const bool down = take_sign(text);
    const std::string_view power = take_digits(text);
    int exponent = 0;
    if (std::from_chars(power.data(), power.data() + power.size(), exponent).ec != std::errc{})
      return std::nullopt;
    point += down ? -exponent : exponent;
  }
  if (!text.empty()) return std::nullopt;

  const std::size_t first = digits.find_first_not_of('0');
  if (first == std::string::npos) return "0";
  point -= static_cast<long>(first);
  if (std::abs(point - 1) > kLargestExponent) return std::nullopt;
  digits = digits.substr(first, digits.find_last_not_of('0') + 1 - first);
  return (negative ? "-" : "") + spell(digits, point);
}

double to_double(std::string_view decimal) {
  if (decimal.starts_with('+')) decimal.remove_prefix(1);
#ifdef __cpp_lib_to_chars
  double value = kNaN;
  const auto [end, error] = std::from_chars(decimal.begin(), decimal.end(), value);
  return error == std::errc{} && end == decimal.end() ? value : kNaN;
#else
  // libc++ has no from_chars for doubles before its version 20.
  std::istringstream stream{std::string(decimal)};
  stream.imbue(std::locale::classic());
  double value = kNaN;
  return stream >> std::noskipws >> value && stream.eof() ? value : kNaN;
#endif
}

}  // namespace qzeros
