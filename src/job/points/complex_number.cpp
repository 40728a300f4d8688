// One complex number, in the spellings of Python, MATLAB, Mathematica, Julia, Fortran and C++.
#include <algorithm>

#include "qzeros/job/points.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text = trim(text.substr(prefix.size()));
  return true;
}

bool take_unit(std::string_view& text) {
  return take(text, "im") || take(text, "i") || take(text, "j") || take(text, "I") ||
         take(text, "J");
}

/// The longest start of `text` that has the look of an unsigned number.
std::string take_number(std::string_view& text) {
  std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
  std::string number(text.substr(0, end));
  if (end > 0 && end < text.size() &&
      std::string_view("eEdD").find(text[end]) != std::string_view::npos) {
    const std::size_t digits = end + (text.find_first_of("+-", end) == end + 1 ? 2 : 1);
    const std::size_t last = std::min(text.find_first_not_of("0123456789", digits), text.size());
    number.append("e").append(text.substr(end + 1, last - end - 1));
    end = last;
  }
  text = trim(text.substr(end));
  return number;
}

struct Term {
  std::string number;
  bool imaginary;
};

std::optional<Term> take_term(std::string_view& text, bool needs_sign) {
  const bool plus = take(text, "+");
  const bool minus = take(text, "-");  // Some programs print "1 + -2i".
  if (needs_sign && !plus && !minus) return std::nullopt;
  bool imaginary = take_unit(text);
  const bool times = imaginary && take(text, "*");
  std::string number = take_number(text);
  if (!imaginary) {
    const bool product = take(text, "*");
    imaginary = take_unit(text);
    if (product && !imaginary) return std::nullopt;
  } else if (number.empty() && !times) {
    number = "1";
  }
  const auto decimal = canonical_decimal((minus ? "-" : "") + number);
  return decimal ? std::optional(Term{*decimal, imaginary}) : std::nullopt;
}

std::optional<DecimalPoint> parse_sum(std::string_view text) {
  text = trim(text);
  const auto first = take_term(text, false);
  if (!first) return std::nullopt;
  const auto second = text.empty() ? Term{"0", !first->imaginary} : take_term(text, true);
  if (!second || !text.empty() || first->imaginary == second->imaginary) return std::nullopt;
  return first->imaginary ? DecimalPoint{second->number, first->number}
                          : DecimalPoint{first->number, second->number};
}

}  // namespace

std::optional<DecimalPoint> parse_point(std::string_view text) {
  std::string plain(trim(text, " \t\"'"));
  replace_all(plain, "*^", "e");
  const std::string brackets = plain.size() < 2 ? "" : std::string{plain.front(), plain.back()};
  if (brackets != "()" && brackets != "{}" && brackets != "[]") return parse_sum(plain);
  plain = plain.substr(1, plain.size() - 2);
  std::ranges::replace(plain, ';', ',');
  const auto parts = split(plain, ',');
  // A real number in brackets is negative to an accountant's spreadsheet.
  if (parts.size() == 1)
    return plain.find_first_of("ijIJ") == std::string::npos ? std::nullopt : parse_sum(plain);
  const auto re = parse_sum(parts[0]);
  const auto im = parse_sum(parts[1]);
  if (parts.size() > 2 || !re || !im || re->im != "0" || im->im != "0") return std::nullopt;
  return DecimalPoint{re->re, im->re};
}

Complex to_complex(const DecimalPoint& point) { return {to_double(point.re), to_double(point.im)}; }

}  // namespace qzeros
