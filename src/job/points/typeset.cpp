#include "job/points/typeset.hpp"

#include <array>

#include "qzeros/function/errors.hpp"
#include "qzeros/function/formula.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kLongestConstant = 200;
constexpr long kConstantBits = 128;

bool is_operand(char c, char bracket) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == bracket;
}

/// Whether the factors that end at `end`, with no sign between them, follow a / or a ^.
bool in_divisor_or_power(std::string_view text, std::size_t end) {
  int depth = 0;
  for (std::size_t i = end; i-- > 0;) {
    const char c = text[i];
    depth += c == ')' ? 1 : c == '(' ? -1 : 0;
    if (depth < 0) return false;
    const bool sign = (c == '-' || c == '+') && i > 0 && text.find_first_of("/^eE", i - 1) == i - 1;
    if (depth == 0 && !is_operand(c, '(') && c != '.' && c != ' ' && !sign)
      return c == '/' || c == '^';
  }
  return false;
}

/// A run of raised digits is one exponent, and a digit after it is no part of it.
void lower_exponents(std::string& text) {
  const auto digit_at = [&](std::size_t at) {
    return text.compare(at, 2, "\u00B2") == 0   ? '2'
           : text.compare(at, 2, "\u00B3") == 0 ? '3'
                                                : '\0';
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    std::string digits;
    while (const char digit = digit_at(at + 2 * digits.size())) digits += digit;
    if (!digits.empty()) text.replace(at, 2 * digits.size(), "^(" + digits + ")");
  }
}

}  // namespace

std::string plain_math(std::string text) {
  static constexpr std::array<std::array<std::string_view, 2>, 12> kPlain{
      {{"\u2212", "-"},
       {"\u2013", "-"},
       {"\u2010", "-"},
       {"\u2011", "-"},
       {"\u00D7", "*"},
       {"\u00B7", "*"},
       {"\u22C5", "*"},
       {"\u00A0", " "},
       {"\u2009", " "},
       {"\u202F", " "},
       {"\u2026", ".."},
       {"\U0001D70B", "\u03C0"}}};
  for (const auto& [from, to] : kPlain) replace_all(text, from, to);
  lower_exponents(text);
  constexpr std::string_view kLetterPi = "\u03C0";
  for (std::size_t at = 0; (at = text.find(kLetterPi, at)) != std::string::npos;) {
    const bool after_factor = at > 0 && is_operand(text[at - 1], ')');
    const bool before_factor = is_operand(text[at + kLetterPi.size()], '(');
    // A paper means z/(2π) by z/2π, and a program (z/2)·π. With a space the parser asks for the *.
    const char* times = in_divisor_or_power(text, at) ? " " : "*";
    text.replace(at, kLetterPi.size(),
                 std::string(after_factor ? times : "") + "pi" + (before_factor ? times : ""));
  }
  return text;
}

std::optional<Complex> value_of_constant(std::string_view text) {
  if (text.size() > kLongestConstant || text.find('z') != std::string_view::npos)
    return std::nullopt;
  try {
    const Formula formula(plain_math(std::string(text)));
    const Complex value = midpoint(formula.enclose(to_ball(Complex()), kConstantBits));
    return is_finite(value) ? std::optional(value) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace qzeros
