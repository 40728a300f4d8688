// From the text of a formula and of its parameters to an expression.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formula/constructs.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

/// The text round a place, and under it a mark.
std::string excerpt(const std::string& text, std::size_t place) {
  constexpr std::size_t kContext = 40;
  const std::size_t first = place > kContext ? place - kContext : 0;
  std::string shown = text.substr(first, 2 * kContext);
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  return fmt::format("\n  {}\n  {}^", shown, std::string(place - first, ' '));
}

int parse(const std::string& what, const std::string& text, ReadingState state) {
  if (text.size() > kLongestFormula) {
    throw InputError(
        fmt::format("{} has {} characters; the limit is {}", what, text.size(), kLongestFormula));
  }

  try {
    read_whole(text, state);
  } catch (const FormulaFault& fault) {
    const auto place = static_cast<std::size_t>(state.place - text.data());
    throw InputError(
        fmt::format("{}, column {}: {}{}", what, place + 1, fault.what(), excerpt(text, place)));
  }
  return state.builder.pop();
}

TermReader term_reader(const Parameters& parameters, bool parts, const std::string& swept,
                       bool in_parameter);

/// Reads each parameter once, when it is first used.
class NamedParts {
 public:
  NamedParts(const Parameters& parameters, bool parts, const std::string& swept,
             ExpressionEditor& editor)
      : parameters_(parameters), parts_(parts), swept_(swept), editor_(editor) {
    if (!swept.empty())
      nodes_[swept] = editor.add({.operation = Operation::kVariable, .swept = true});
  }

  int read(const std::string& what, const std::string& text, bool is_parameter,
           const IndexValues& indices = {}) {
    const auto names = [=, this](const std::string& name) {
      return is_parameter ? in_parameter(name) : use(name);
    };
    ReadingState state{ExpressionBuilder(editor_, names, false), text.data()};
    state.read_term = term_reader(parameters_, parts_, swept_, is_parameter);
    state.swept = swept_.empty() ? editor_.number("0") : nodes_[swept_];
    state.inf_is_a_parameter = parameters_.contains("inf");
    for (const auto& [name, value] : indices)
      state.builder.indices.emplace_back(name, editor_.number(value));
    return parse(what, text, std::move(state));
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
    const int node = read("parameter " + name, parameters_.at(name), true);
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
  std::string swept_;
  ExpressionEditor& editor_;
  std::map<std::string, int> nodes_;
  std::set<std::string> open_, used_;
};

/// `in_parameter` is whether the text stands in the value of a parameter.
TermReader term_reader(const Parameters& parameters, bool parts, const std::string& swept,
                       bool in_parameter) {
  return [=](const std::string& text, const IndexValues& indices) {
    ExpressionEditor editor;
    NamedParts named(parameters, parts, swept, editor);
    return editor.finish(named.read("a term", text, in_parameter, indices));
  };
}

}  // namespace

int ExpressionEditor::splice(std::string_view text, const std::vector<int>& arguments, int sign) {
  const auto names = [&](const std::string& name) -> std::optional<int> {
    static constexpr std::array kEarlier{"nu", "nb", "nc", "nd"};
    if (name == "z") return arguments.back();
    if (name == "s") return number(std::to_string(sign));
    const auto* found = std::ranges::find(kEarlier, name);
    return found == kEarlier.end() ? std::nullopt
                                   : std::optional(arguments.at(found - kEarlier.begin()));
  };
  ReadingState state{ExpressionBuilder(*this, names, true), text.data()};
  read_whole(text, state);
  return state.builder.pop();
}

Expression parse_expression(const std::string& text, const Parameters& parameters, bool parts,
                            const std::string& swept) {
  ExpressionEditor editor;
  NamedParts named(parameters, parts, swept, editor);
  for (const auto& [name, value] : parameters) {
    if (!is_formula_name(name)) {
      throw InputError("'" + name +
                       "' cannot name a parameter: use letters, digits and _, and not z, i or pi");
    }
    named.in_formula(name);
  }
  Expression expression = editor.finish(named.read("formula", text, false));
  expression.put_on_cut = editor.put_on_cut();
  for (const auto& [name, value] : parameters) {
    if (!named.is_used(name)) expression.unused_parameters.insert(name);
  }
  std::tie(expression.text, expression.parameters) = std::tie(text, parameters);
  return expression;
}

}  // namespace qzeros
