// Turns the parser's events into the nodes of an expression.
#pragma once

#include <functional>

#include "formula/expression_editor.hpp"

namespace qzeros {

class ExpressionBuilder {
 public:
  /// Gives the node of a name; empty for one that it does not know.
  using Names = std::function<std::optional<int>(const std::string&)>;

  /// Only the project's own formulas may call `hidden` functions.
  ExpressionBuilder(ExpressionEditor& editor, Names names, bool hidden)
      : editor_(editor), names_(std::move(names)), hidden_(hidden) {}

  void number(std::string_view text);
  void name(const std::string& name);
  void negate();
  void binary(Operation operation);
  /// `callee` is a name, perhaps with primes.
  void open_call(const std::string& callee);
  void close_call();
  void push(int node) { stack_.push_back(node); }
  int pop();

  /// Takes the last value, which must be a whole constant.
  long pop_whole(const std::string& what);
  ExpressionEditor& editor() { return editor_; }

  int depth = 0;
  std::vector<std::pair<std::string, int>> indices;  ///< Of the open sums, with their values.

 private:
  struct OpenCall {
    std::string name;
    std::size_t primes = 0;
    std::size_t stack_size = 0;
  };

  bool has_gamma_factor(int index);
  int reciprocal(int index);
  int apply(const Builtin& function, std::vector<int> arguments);
  std::optional<long> whole_value(int index) const;

  ExpressionEditor& editor_;
  Names names_;
  bool hidden_;
  std::vector<bool> has_gamma_factor_;
  std::vector<int> stack_;
  std::vector<OpenCall> calls_;
};

}  // namespace qzeros
