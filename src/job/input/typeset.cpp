#include "job/input/typeset.hpp"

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

}  // namespace

std::string plain_math(std::string text) {
  static constexpr std::array<std::array<std::string_view, 2>, 14> kPlain{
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
       {"\u00B2", "^2"},
       {"\u00B3", "^3"},
       {"\u2026", ".."},
       {"\U0001D70B", "\u03C0"}}};
  for (const auto& [from, to] : kPlain) replace_all(text, from, to);
  constexpr std::string_view kLetterPi = "\u03C0";
  for (std::size_t at = 0; (at = text.find(kLetterPi, at)) != std::string::npos;) {
    const bool after_factor = at > 0 && is_operand(text[at - 1], ')');
    const bool before_factor = is_operand(text[at + kLetterPi.size()], '(');
    text.replace(at, kLetterPi.size(),
                 std::string(after_factor ? "*" : "") + "pi" + (before_factor ? "*" : ""));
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
