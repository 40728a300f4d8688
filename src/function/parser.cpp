// The grammar of formulas. Once a rule has begun it never backtracks, so actions can build as it
// goes.
#include <fmt/core.h>

#include <algorithm>
#include <tao/pegtl.hpp>

#include "function/expression_builder.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

namespace pegtl = tao::pegtl;

namespace grammar {
using pegtl::at, pegtl::digit, pegtl::one, pegtl::opt, pegtl::plus, pegtl::seq, pegtl::sor,
    pegtl::star;

struct Blanks : star<pegtl::space> {};
template <class Rule>
struct Token : seq<Rule, Blanks> {};

struct MissingOperand : pegtl::success {};
struct MissingBracket : pegtl::success {};
struct MissingOperator : pegtl::success {};
struct Enter : pegtl::success {};
struct Leave : pegtl::success {};

struct Sum;
struct Signed;
struct Mantissa : sor<seq<plus<digit>, opt<one<'.'>, star<digit>>>, seq<one<'.'>, plus<digit>>> {};
struct Number : seq<Mantissa, opt<one<'e', 'E'>, opt<one<'+', '-'>>, plus<digit>>,
                    opt<one<'i', 'j', 'I'>, pegtl::not_at<pegtl::identifier_other>>> {};
struct Name : pegtl::identifier {};
struct Callee : seq<pegtl::identifier, at<Blanks, one<'('>>> {};
struct Close : sor<Token<one<')'>>, MissingBracket> {};
struct Call : seq<Token<Callee>, Token<one<'('>>, pegtl::list<Sum, Token<one<','>>>, Close> {};
struct Primary
    : sor<Token<Number>, Call, Token<Name>, seq<Token<one<'('>>, Sum, Close>, MissingOperand> {};
struct Raise : seq<Token<sor<one<'^'>, pegtl::two<'*'>>>, Signed> {};
struct Negate : seq<Token<one<'-'>>, Signed> {};
struct Signed
    : seq<Enter, sor<Negate, seq<Token<one<'+'>>, Signed>, seq<Primary, opt<Raise>>>, Leave> {};
struct Multiply : seq<Token<one<'*'>>, Signed> {};
struct Divide : seq<Token<one<'/'>>, Signed> {};
struct Product : seq<Signed, star<sor<Multiply, Divide>>> {};
struct Add : seq<Token<one<'+'>>, Product> {};
struct Subtract : seq<Token<one<'-'>>, Product> {};
struct Sum : seq<Product, star<sor<Add, Subtract>>> {};
struct Whole : seq<Blanks, Sum, sor<pegtl::eof, MissingOperator>> {};
}  // namespace grammar

struct State {
  ExpressionBuilder builder;
  const char* place;
};

template <class Rule>
struct Action {
  template <class Input>
  static void apply(const Input& input, State& state) {
    namespace g = grammar;
    using std::is_same_v;
    state.place = input.begin();
    ExpressionBuilder& builder = state.builder;
    if constexpr (is_same_v<Rule, g::Number>) builder.number(input.string_view());
    if constexpr (is_same_v<Rule, g::Name>) builder.name(input.string());
    if constexpr (is_same_v<Rule, g::Callee>) builder.open_call(input.string());
    if constexpr (is_same_v<Rule, g::Call>) builder.close_call();
    if constexpr (is_same_v<Rule, g::Negate>) builder.negate();
    if constexpr (is_same_v<Rule, g::Raise>) builder.binary(Operation::kPower);
    if constexpr (is_same_v<Rule, g::Multiply>) builder.binary(Operation::kMultiply);
    if constexpr (is_same_v<Rule, g::Divide>) builder.binary(Operation::kDivide);
    if constexpr (is_same_v<Rule, g::Add>) builder.binary(Operation::kAdd);
    if constexpr (is_same_v<Rule, g::Subtract>) builder.binary(Operation::kSubtract);
    if constexpr (is_same_v<Rule, g::Leave>) --builder.depth;
    if constexpr (is_same_v<Rule, g::Enter>) {
      if (++builder.depth > kDeepestNesting) {
        throw FormulaFault(fmt::format("nested more than {} deep", kDeepestNesting));
      }
    }
    if constexpr (is_same_v<Rule, g::MissingOperand>)
      throw FormulaFault("expected a number, a name or '('");
    if constexpr (is_same_v<Rule, g::MissingBracket>)
      throw FormulaFault("expected ')' or an operator");
    if constexpr (is_same_v<Rule, g::MissingOperator>) {
      throw FormulaFault(
          "expected one of + - * / ^, or the end (a product needs its *, as in 2*z)");
    }
  }
};

/// The text round a place, and under it a mark.
std::string excerpt(const std::string& text, std::size_t place) {
  constexpr std::size_t kContext = 40;
  const std::size_t first = place > kContext ? place - kContext : 0;
  std::string shown = text.substr(first, 2 * kContext);
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  return fmt::format("\n  {}\n  {}^", shown, std::string(place - first, ' '));
}

Expression parse(const std::string& what, const std::string& text,
                 const std::map<std::string, Expression>* constants) {
  if (text.size() > kLongestFormula) {
    throw InputError(
        fmt::format("{} has {} characters; the limit is {}", what, text.size(), kLongestFormula));
  }
  State state{ExpressionBuilder(constants), text.data()};
  try {
    pegtl::parse<grammar::Whole, Action>(pegtl::memory_input<>(text, what), state);
  } catch (const FormulaFault& fault) {
    const auto place = static_cast<std::size_t>(state.place - text.data());
    throw InputError(
        fmt::format("{}, column {}: {}{}", what, place + 1, fault.what(), excerpt(text, place)));
  }
  return state.builder.finish();
}

}  // namespace

Expression parse_expression(const std::string& text, const Parameters& parameters) {
  std::map<std::string, Expression> constants;
  for (const auto& [name, value] : parameters) {
    if (!pegtl::parse<pegtl::seq<pegtl::identifier, pegtl::eof>>(pegtl::memory_input<>(name, "")) ||
        name == "z" || name == "i" || name == "pi") {
      throw InputError("'" + name +
                       "' cannot name a parameter: use letters, digits and _, and not z, i or pi");
    }
    constants[name] = parse("parameter " + name, value, nullptr);
  }
  Expression expression = parse("formula", text, &constants);
  std::tie(expression.text, expression.parameters) = std::tie(text, parameters);
  return expression;
}

}  // namespace qzeros
