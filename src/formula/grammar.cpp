// The grammar of formulas, by recursive descent. It never goes back, and so builds as it reads.
//   sum     = product {("+" | "-") product}
//   product = signed {("*" | "/") signed}
//   signed  = ("+" | "-") signed | primary [("^" | "**") signed]
//   primary = number | construct | name {"'"} "(" sum {"," sum} ")" | name | "(" sum ")"
#include <fmt/format.h>

#include "formula/constructs.hpp"

namespace qzeros {
namespace {

constexpr std::string_view kSpaces = " \t\n\r\v\f";
constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kNameCharacters =
    "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

bool has_at(std::string_view text, std::size_t place, std::string_view any_of) {
  return place < text.size() && any_of.find(text[place]) != std::string_view::npos;
}

std::size_t past(std::string_view text, std::size_t place, std::string_view any_of) {
  return std::min(text.find_first_not_of(any_of, place), text.size());
}

std::size_t length_of_name(std::string_view text) {
  return has_at(text, 0, kDigits) ? 0 : past(text, 0, kNameCharacters);
}

std::size_t length_of_number(std::string_view text) {
  std::size_t end = past(text, 0, kDigits);
  if (has_at(text, end, ".") && (end > 0 || has_at(text, 1, kDigits)))
    end = past(text, end + 1, kDigits);
  if (end == 0) return 0;
  const std::size_t exponent = end + (has_at(text, end + 1, "+-") ? 2 : 1);
  if (has_at(text, end, "eE") && has_at(text, exponent, kDigits))
    end = past(text, exponent, kDigits);
  return end + (has_at(text, end, "ijI") && !has_at(text, end + 1, kNameCharacters) ? 1 : 0);
}

class FormulaReader {
 public:
  FormulaReader(std::string_view text, ReadingState& state) : rest_(text), state_(state) {}

  void whole() {
    skip(0);
    sum();
    if (!rest_.empty())
      refuse("expected one of + - * / ^, or the end (a product needs its *, as in 2*z)");
  }

 private:
  /// With the blanks that follow.
  void skip(std::size_t length) { rest_.remove_prefix(past(rest_, length, kSpaces)); }

  bool take(std::string_view sign) {
    const bool there = rest_.starts_with(sign);
    if (there) skip(sign.size());
    return there;
  }

  /// A fault of the next step is shown at that place.
  ExpressionBuilder& build_at(const char* place) {
    state_.place = place;
    return state_.builder;
  }

  [[noreturn]] void refuse(const std::string& message) {
    state_.place = rest_.data();
    throw FormulaFault(message);
  }

  void close_bracket() {
    if (!take(")")) refuse("expected ')' or an operator");
  }

  void sum() {
    product();
    while (has_at(rest_, 0, "+-")) {
      const char* sign = rest_.data();
      skip(1);
      product();
      build_at(sign).binary(*sign == '+' ? Operation::kAdd : Operation::kSubtract);
    }
  }

  void product() {
    signed_power();
    while (has_at(rest_, 0, "*/")) {
      const char* sign = rest_.data();
      skip(1);
      signed_power();
      build_at(sign).binary(*sign == '*' ? Operation::kMultiply : Operation::kDivide);
    }
  }

  void signed_power() {
    const char* start = rest_.data();
    if (++state_.builder.depth > kDeepestNesting)
      refuse(fmt::format("nested more than {} deep", kDeepestNesting));
    if (take("-")) {
      signed_power();
      build_at(start).negate();
    } else if (take("+")) {
      signed_power();
    } else {
      primary();
      if (const char* sign = rest_.data(); take("^") || take("**")) {
        signed_power();
        build_at(sign).binary(Operation::kPower);
      }
    }
    --state_.builder.depth;
  }

  void primary() {
    const char* start = rest_.data();
    if (const std::size_t length = length_of_number(rest_); length > 0) {
      build_at(start).number(rest_.substr(0, length));
      return skip(length);
    }
    if (const std::size_t length = read_construct(rest_, state_); length > 0) return skip(length);
    if (take("(")) {
      sum();
      return close_bracket();
    }
    const std::size_t name = length_of_name(rest_);
    if (name == 0) refuse("expected a number, a name or '('");
    const std::size_t callee = past(rest_, name, "'");
    if (!has_at(rest_, past(rest_, callee, kSpaces), "(")) {
      build_at(start).name(std::string(rest_.substr(0, name)));
      return skip(name);
    }
    build_at(start).open_call(std::string(rest_.substr(0, callee)));
    skip(callee);
    do {
      skip(1);  // The bracket, or a comma.
      sum();
    } while (rest_.starts_with(','));
    close_bracket();
    build_at(start).close_call();
  }

  std::string_view rest_;
  ReadingState& state_;
};

}  // namespace

void read_whole(std::string_view text, ReadingState& state) { FormulaReader(text, state).whole(); }

bool is_formula_name(std::string_view text) {
  return !text.empty() && length_of_name(text) == text.size() && text != "z" && text != "i" &&
         text != "pi";
}

}  // namespace qzeros
