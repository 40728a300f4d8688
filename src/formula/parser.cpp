// The grammar of formulas. Once a rule has begun it never backtracks, so actions can build as it
// goes.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tao/pegtl.hpp>

#include "formula/expression_builder.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

namespace pegtl = tao::pegtl;

struct State {
  ExpressionBuilder builder;
  const char* place;
  long terms = 0;  ///< Of the sums and products so far.
};

/// Gives the length of the sum or product with which the text begins; 0 if there is none.
std::size_t read_series(std::string_view text, State& state);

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
struct Callee : seq<pegtl::identifier, star<one<'\''>>, at<Blanks, one<'('>>> {};
struct Close : sor<Token<one<')'>>, MissingBracket> {};
struct Call : seq<Token<Callee>, Token<one<'('>>, pegtl::list<Sum, Token<one<','>>>, Close> {};
/// sum(...) and prod(...), whose body is read once for each value of the index.
struct Series {
  using rule_t = Series;
  using subs_t = pegtl::empty_list;
  template <pegtl::apply_mode, pegtl::rewind_mode, template <class...> class,
            template <class...> class, class Input>
  static bool match(Input& input, State& state) {
    const std::size_t length = read_series({input.current(), input.size(0)}, state);
    input.bump(length);
    return length > 0;
  }
};
struct Primary : sor<Token<Number>, Token<Series>, Call, Token<Name>,
                     seq<Token<one<'('>>, Sum, Close>, MissingOperand> {};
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

void read_whole(std::string_view text, State& state) {
  pegtl::parse<grammar::Whole, Action>(pegtl::memory_input<pegtl::tracking_mode::lazy>(text, ""),
                                       state);
}

bool is_name(std::string_view text) {
  return pegtl::parse<pegtl::seq<pegtl::identifier, pegtl::eof>>(pegtl::memory_input<>(text, "")) &&
         text != "z" && text != "i" && text != "pi";
}

std::size_t read_series(std::string_view text, State& state) {
  constexpr std::string_view kBlanks = " \t\n\r";
  const bool sum = text.starts_with("sum");
  if (!sum && !text.starts_with("prod")) return 0;
  const std::size_t open = text.find_first_not_of(kBlanks, sum ? 3 : 4);
  if (open == std::string_view::npos || text[open] != '(') return 0;
  std::vector<std::string_view> parts;
  std::size_t end = open;
  for (std::size_t depth = 0, begin = open + 1; end < text.size() && (end == open || depth > 0);
       ++end) {
    if (depth == 1 && (text[end] == ',' || text[end] == ')')) {
      parts.push_back(text.substr(begin, end - begin));
      begin = end + 1;
    }
    depth += text[end] == '(' ? 1 : text[end] == ')' ? -1 : 0;
  }
  state.place = text.data();
  std::string index(parts.size() == 4 && text[end - 1] == ')' ? parts[1] : "");
  std::erase_if(index, [&](char c) { return kBlanks.find(c) != std::string_view::npos; });
  if (!is_name(index))
    throw FormulaFault(
        "write sum(TERM, n, LOW, HIGH) or prod(FACTOR, n, LOW, HIGH), with an index other than z, "
        "i or pi");
  ExpressionBuilder& builder = state.builder;
  const auto bound = [&](std::string_view part) {
    read_whole(part, state);
    state.place = part.data();
    return builder.pop_whole("a bound of a sum or product");
  };
  const long low = bound(parts[2]);
  const long high = bound(parts[3]);
  if ((state.terms += std::max(0L, high - low + 1)) > kMostSumTerms)
    throw FormulaFault(fmt::format("the sums and products have more than {} terms", kMostSumTerms));
  if (high < low) builder.push(builder.editor().number(sum ? "0" : "1"));
  for (long n = low; n <= high; ++n) {
    builder.indices.emplace_back(index, builder.editor().number(std::to_string(n)));
    read_whole(parts[0], state);
    builder.indices.pop_back();
    if (n > low) builder.binary(sum ? Operation::kAdd : Operation::kMultiply);
  }
  return end;
}

/// The text round a place, and under it a mark.
std::string excerpt(const std::string& text, std::size_t place) {
  constexpr std::size_t kContext = 40;
  const std::size_t first = place > kContext ? place - kContext : 0;
  std::string shown = text.substr(first, 2 * kContext);
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  return fmt::format("\n  {}\n  {}^", shown, std::string(place - first, ' '));
}

int parse(const std::string& what, const std::string& text, ExpressionEditor& editor,
          ExpressionBuilder::Names names) {
  if (text.size() > kLongestFormula) {
    throw InputError(
        fmt::format("{} has {} characters; the limit is {}", what, text.size(), kLongestFormula));
  }
  State state{ExpressionBuilder(editor, std::move(names), false), text.data()};
  try {
    read_whole(text, state);
  } catch (const FormulaFault& fault) {
    const auto place = static_cast<std::size_t>(state.place - text.data());
    throw InputError(
        fmt::format("{}, column {}: {}{}", what, place + 1, fault.what(), excerpt(text, place)));
  }
  return state.builder.pop();
}

/// Reads each parameter once, when it is first used.
class NamedParts {
 public:
  NamedParts(const Parameters& parameters, bool parts, const std::string& swept,
             ExpressionEditor& editor)
      : parameters_(parameters), parts_(parts), editor_(editor) {
    if (!swept.empty())
      nodes_[swept] = editor.add({.operation = Operation::kVariable, .swept = true});
  }

  /// For a name that some formula has.
  std::optional<int> use(const std::string& name) {
    used_.insert(name);
    return in_formula(name);
  }
  bool is_used(const std::string& name) const { return used_.contains(name); }

  std::optional<int> in_formula(const std::string& name) {
    if (name == "z") return editor_.add({Operation::kVariable});
    if (!parameters_.contains(name)) return std::nullopt;
    if (nodes_.contains(name)) return nodes_[name];
    if (!open_.insert(name).second) throw FormulaFault("'" + name + "' is defined through itself");
    if (open_.size() > kDeepestNesting) throw FormulaFault("the parameters are nested too deep");
    const int node = parse("parameter " + name, parameters_.at(name), editor_,
                           [this](const std::string& inner) { return in_parameter(inner); });
    open_.erase(name);
    return nodes_[name] = node;
  }

 private:
  std::optional<int> in_parameter(const std::string& name) {
    // In a parameter's value these are the constants, even if parameters have their names.
    if (name == "e" || name == "I" || name == "i" || name == "pi") return std::nullopt;
    if (parts_) return use(name);
    throw FormulaFault("'" + name + "' is not allowed in a parameter's value, which is a constant");
  }

  const Parameters& parameters_;
  bool parts_;
  ExpressionEditor& editor_;
  std::map<std::string, int> nodes_;
  std::set<std::string> open_, used_;
};

}  // namespace

int ExpressionEditor::splice(std::string_view text, const std::vector<int>& arguments, int sign) {
  const auto names = [&](const std::string& name) -> std::optional<int> {
    static constexpr std::array kEarlier{"nu", "nb", "nc"};
    if (name == "z") return arguments.back();
    if (name == "s") return number(std::to_string(sign));
    const auto* found = std::ranges::find(kEarlier, name);
    return found == kEarlier.end() ? std::nullopt
                                   : std::optional(arguments.at(found - kEarlier.begin()));
  };
  State state{ExpressionBuilder(*this, names, true), text.data()};
  read_whole(text, state);
  return state.builder.pop();
}

Expression parse_expression(const std::string& text, const Parameters& parameters, bool parts,
                            const std::string& swept) {
  ExpressionEditor editor;
  NamedParts named(parameters, parts, swept, editor);
  for (const auto& [name, value] : parameters) {
    if (!is_name(name)) {
      throw InputError("'" + name +
                       "' cannot name a parameter: use letters, digits and _, and not z, i or pi");
    }
    named.in_formula(name);
  }
  Expression expression = editor.finish(
      parse("formula", text, editor, [&](const std::string& name) { return named.use(name); }));
  expression.put_on_cut = editor.put_on_cut();
  for (const auto& [name, value] : parameters) {
    if (!named.is_used(name)) expression.unused_parameters.insert(name);
  }
  std::tie(expression.text, expression.parameters) = std::tie(text, parameters);
  return expression;
}

}  // namespace qzeros
