#include "formula/search/localise.hpp"

#include <algorithm>

#include "formula/expression_editor.hpp"
#include "formula/infinite_series.hpp"
#include "formula/search/sheets.hpp"
#include "function/ball_arithmetic.hpp"
#include "solver/proof/cover.hpp"

namespace qzeros {
namespace {

constexpr double kLocalMargin = 0.04;  // Of the box's longer side; above any margin of its search.
constexpr long kMostWrittenTerms =
    200;  // If later ones have trouble too, it is likely that all have.

std::optional<int> without_denominator(ExpressionEditor& editor, int index, const Ball& z) {
  Node node = editor[index];
  if (node.function == nullptr || node.function->away_from_poles.empty()) return std::nullopt;
  node.function = find_builtin(node.function->away_from_poles);
  std::vector<Ball> arguments;
  for (const int argument : editor.arguments_of(node))
    arguments.push_back(enclose_across_cuts(editor.finish(argument), z, kCoverBits));
  return node.function->is_analytic_on(arguments) ? std::optional(editor.add(node)) : std::nullopt;
}

std::optional<int> with_head_written_out(ExpressionEditor& editor, int index, const Ball& z) {
  const Node node = editor[index];
  if (!node.series) return std::nullopt;
  const long first = first_index(editor.nodes(), node);
  const auto last = last_troubled_term(editor.nodes(), node, z, kCoverBits);
  if (!last || *last - first >= kMostWrittenTerms) return std::nullopt;
  int result = editor.call_series(node.series, *last + 1, editor.arguments_of(node)[1]);
  for (long n = *last; n >= first; --n) {
    const Expression* term = node.series->term(n);
    if (term == nullptr) return std::nullopt;
    result = editor.add({node.series->is_product() ? Operation::kMultiply : Operation::kAdd,
                         editor.copy(*term), result});
  }
  for (int i = 0; i < node.orders[2]; ++i) result = editor.derivative(result, node.left);
  return result;
}

}  // namespace

std::optional<Expression> localised(const Expression& expression, const Box& box) {
  const auto may_change = [](const Node& node) {
    return node.series || (node.function != nullptr && !node.function->away_from_poles.empty());
  };
  if (std::ranges::none_of(expression.nodes, may_change)) return std::nullopt;
  const Ball z =
      widened(ball_round(box), to_bound(kLocalMargin * std::max(box.width(), box.height())));
  ExpressionEditor editor;
  std::vector<int> places;
  for (const Node& node : expression.nodes) {
    const int place = editor.copy(node, places);
    const auto changed = node.series ? with_head_written_out(editor, place, z)
                                     : without_denominator(editor, place, z);
    places.push_back(changed.value_or(place));
  }
  return editor.finish(places.back());
}

}  // namespace qzeros
