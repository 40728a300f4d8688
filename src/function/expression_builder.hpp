// Turns the parser's events into an Expression.
#pragma once

#include <stdexcept>

#include "function/expression.hpp"

namespace qzeros {

/// The parser adds the place.
struct FormulaFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class ExpressionBuilder {
 public:
  /// `constants` are the values of the parameters. With none, z is not allowed either.
  explicit ExpressionBuilder(const std::map<std::string, Expression>* constants)
      : constants_(constants) {}

  void number(std::string_view text);
  void name(const std::string& name);
  void negate();
  void binary(Operation operation);
  void open_call(const std::string& name);
  void close_call();
  Expression finish();

  int depth = 0;

 private:
  int add(Node node);
  int pop();
  int reciprocal(int index);

  const std::map<std::string, Expression>* constants_;
  std::vector<Node> nodes_;
  std::vector<bool> has_gamma_factor_;
  std::vector<int> stack_;
  std::vector<std::pair<const Builtin*, std::size_t>> calls_;  ///< With the stack's size before.
};

}  // namespace qzeros
