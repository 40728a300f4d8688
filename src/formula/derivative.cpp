// Derivatives of expressions: by the rules of calculus, down to the built-in functions. Where one
// of those has no rule, its node counts how often it is differentiated, and `enclose_call` does the
// rest.
#include <algorithm>

#include "formula/expression_editor.hpp"

namespace qzeros {
namespace {

constexpr int kZero = -1;  // In place of a node.

class Differentiator {
 public:
  Differentiator(ExpressionEditor& editor, int variable, std::map<int, int>& slopes)
      : editor_(editor), slopes_(slopes) {
    slopes_[variable] = editor.number("1");
  }

  int of(int result) {
    for (const int index : editor_.needed_by(result)) {
      if (!slopes_.contains(index)) slopes_[index] = slope_of(index);
    }
    return slopes_[result] == kZero ? editor_.number("0") : slopes_[result];
  }

 private:
  int plus(int x, int y) {
    if (x == kZero || y == kZero) return std::max(x, y);
    return editor_.add({Operation::kAdd, x, y});
  }
  int minus(int x) { return x == kZero ? kZero : editor_.add({Operation::kNegate, x}); }
  int times(int slope, int factor) {
    if (slope == kZero) return kZero;
    return editor_[slope].decimal == "1" ? factor
                                         : editor_.add({Operation::kMultiply, slope, factor});
  }
  int slope_at(int index) { return index < 0 ? kZero : slopes_.at(index); }

  int slope_of(int index) {
    const Node node = editor_[index];
    const int dx = slope_at(node.left);
    const int dy = slope_at(node.right);
    if (dx == kZero && dy == kZero) return kZero;
    switch (node.operation) {
      case Operation::kNegate:
        return minus(dx);
      case Operation::kAdd:
        return plus(dx, dy);
      case Operation::kSubtract:
        return plus(dx, minus(dy));
      case Operation::kMultiply:
        return plus(times(dx, node.right), times(dy, node.left));
      case Operation::kDivide:
        return editor_.add({Operation::kDivide, plus(dx, minus(times(dy, index))), node.right});
      case Operation::kWholePower:
        if (node.number == 0) return kZero;
        return times(dx, editor_.add({Operation::kMultiply,
                                      editor_.number(std::to_string(std::lround(node.number))),
                                      editor_.add({Operation::kWholePower, node.left, -1, nullptr,
                                                   "", node.number - 1})}));
      case Operation::kPower:
        return plus(
            dx == kZero ? kZero : times(dx, editor_.splice("nu*z^(nu-1)", {node.right, node.left})),
            dy == kZero ? kZero : times(dy, editor_.splice("nu*log(z)", {index, node.left})));
      case Operation::kCall:
        return slope_of_call(node);
      default:
        // A mark has the slope of its operand. A list has no slope of its own, but must not look
        // constant to its call while one of its arguments varies.
        return std::max(dx, dy);
    }
  }

  /// A determinant is linear in each row.
  int slope_of_determinant(const Builtin& function, const std::vector<int>& entries) {
    const std::size_t size = rows_of_determinant(entries.size());
    int sum = kZero;
    for (std::size_t row = 0; row < entries.size(); row += size) {
      std::vector<int> changed = entries;
      bool varies = false;
      for (std::size_t i = row; i < row + size; ++i) {
        varies = varies || slope_at(entries[i]) != kZero;
        changed[i] = slope_at(entries[i]) == kZero ? editor_.number("0") : slope_at(entries[i]);
      }
      if (varies) sum = plus(sum, editor_.call(function, changed));
    }
    return sum;
  }

  int slope_of_call(const Node& node) {
    std::vector<int> arguments = editor_.arguments_of(node);
    if (node.function->chooses_from > 0) {
      for (std::size_t i = node.function->chooses_from; i < arguments.size(); ++i)
        arguments[i] =
            slope_at(arguments[i]) == kZero ? editor_.number("0") : slope_at(arguments[i]);
      return editor_.call(*node.function, arguments);
    }
    if (node.function->is_determinant) return slope_of_determinant(*node.function, arguments);
    const std::string_view rule = node.function->derivative;
    int sum = kZero;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (slope_at(arguments[i]) == kZero) continue;
      Node partial = node;
      if (++partial.orders.at(i) > kHighestDerivative)
        throw FormulaFault("this function has derivatives up to the order " +
                           std::to_string(kHighestDerivative));
      const bool by_rule = !rule.empty() && i + 1 == arguments.size() && node.orders == Orders{};
      sum = plus(sum, times(slope_at(arguments[i]),
                            by_rule ? editor_.splice(rule, arguments) : editor_.add(partial)));
    }
    return sum;
  }

  ExpressionEditor& editor_;
  std::map<int, int>& slopes_;
};

}  // namespace

int ExpressionEditor::derivative(int result, int variable) {
  return Differentiator(*this, variable, slopes_[variable]).of(result);
}

}  // namespace qzeros
