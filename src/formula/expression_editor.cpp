#include "formula/expression_editor.hpp"

#include <algorithm>
#include <queue>

#include "function/ball_arithmetic.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr long kMostCutBits =
    4000;  // Below the most that a sample takes, so that it can tell the side.
constexpr std::size_t kMostExpressionNodes = 400'000;

std::vector<int> nodes_needed(const std::vector<Node>& nodes, int result) {
  std::vector<int> needed;
  std::priority_queue<int> open;
  for (open.push(result); !open.empty();) {
    const int index = needed.emplace_back(open.top());
    while (!open.empty() && open.top() == index) open.pop();
    for (const int operand : {nodes[index].left, nodes[index].right}) {
      if (operand >= 0) open.push(operand);
    }
  }
  std::ranges::reverse(needed);
  return needed;
}

}  // namespace

std::vector<int> arguments_of(const std::vector<Node>& nodes, const Node& call) {
  std::vector<int> arguments;
  int earlier = call.right;
  for (; earlier >= 0 && nodes[earlier].operation == Operation::kList;
       earlier = nodes[earlier].right)
    arguments.push_back(nodes[earlier].left);
  if (earlier >= 0) arguments.push_back(earlier);
  arguments.push_back(call.left);
  return arguments;
}

Expression part_of(const std::vector<Node>& nodes, int result) {
  Expression expression;
  const std::vector<int> needed = nodes_needed(nodes, result);
  for (const int index : needed) {
    Node& node = expression.nodes.emplace_back(nodes[index]);
    for (int* operand : {&node.left, &node.right}) {
      if (*operand >= 0)
        *operand = static_cast<int>(std::ranges::lower_bound(needed, *operand) - needed.begin());
    }
  }
  return expression;
}

bool Expression::has_series() const {
  return std::ranges::any_of(nodes, [](const Node& node) { return node.series != nullptr; });
}

std::vector<bool> varying_nodes(const std::vector<Node>& nodes) {
  std::vector<bool> varies;
  varies.reserve(nodes.size());
  for (const Node& node : nodes) {
    varies.push_back(node.operation == Operation::kVariable ||
                     (node.left >= 0 && varies[node.left]) ||
                     (node.right >= 0 && varies[node.right]));
  }
  return varies;
}

int ExpressionEditor::add(const Node& node) {
  const auto [place, fresh] = places_.try_emplace(
      {node.operation, node.left, node.right, node.function == nullptr ? "" : node.function->name,
       node.decimal, node.number, node.orders, node.uncut, node.swept, node.series.get()},
      static_cast<int>(nodes_.size()));
  if (fresh) {
    if (nodes_.size() == kMostExpressionNodes)
      throw FormulaFault(
          "the formula is too long with its parts, sums and derivatives written out");
    varies_.push_back(is_unknown(node) || (node.left >= 0 && varies_[node.left]) ||
                      (node.right >= 0 && varies_[node.right]));
    const int gaps = node.function != nullptr && node.function->with_whole_gaps != nullptr
                         ? whole_gaps_of(nodes_, arguments_of(node))
                         : 0;
    nodes_.push_back(node);
    nodes_.back().whole_gaps = gaps;
  }
  return place->second;
}

int ExpressionEditor::copy(Node node, const std::vector<int>& places) {
  if (node.left >= 0) node.left = places[node.left];
  if (node.right >= 0) node.right = places[node.right];
  return add(node);
}

int ExpressionEditor::copy(const Expression& expression) {
  std::vector<int> places;
  places.reserve(expression.nodes.size());
  for (const Node& node : expression.nodes) places.push_back(copy(node, places));
  return places.back();
}

int ExpressionEditor::call_series(std::shared_ptr<const InfiniteSeries> series, long first,
                                  int swept) {
  Node node = nodes_[call(*find_builtin("_series"),
                          {number(std::to_string(first)), swept, add({Operation::kVariable})})];
  node.series = std::move(series);
  return add(node);
}

int ExpressionEditor::call(const Builtin& function, const std::vector<int>& arguments) {
  int earlier = -1;
  for (std::size_t i = arguments.size() - 1; i-- > 0;)
    earlier = earlier < 0 ? arguments[i] : add({Operation::kList, arguments[i], earlier});
  Node node{Operation::kCall, arguments.back(), earlier, &function};
  node.uncut = &function == continued_;
  return add(node);
}

int ExpressionEditor::settled_on_cut(int index) {
  Node node = nodes_[index];
  if (cut_of(node, false) == Cut::kNone || varies(node.left)) return index;
  const auto order = node.right < 0 ? std::nullopt : half_integer_value(nodes_, node.right);
  const Cut cut = cut_of(node, order && *order == std::round(*order));
  const Expression argument = finish(node.left);
  for (const long bits : {kConstantBits, kMostCutBits}) {
    const Ball value = enclose_expression(argument, Ball(), bits);
    if (is_finite(value) && (!straddles(cut, value) || acb_contains_zero(value) != 0)) return index;
    if (!is_finite(value) && bits == kMostCutBits) return index;
  }
  put_on_cut_.emplace(node.function == nullptr ? "^" : trim(node.function->name, "_"));
  node.left = splice(cut == Cut::kImaginaryOutside ? "i*_real(-i*z)" : "_real(z)", {node.left});
  return add(node);
}

int ExpressionEditor::splice_for(const Node& call, const Continuation& form, int sign) {
  const std::vector<int> arguments = arguments_of(call);
  continued_ = form.kind == Continuation::Kind::kByJump ? call.function : nullptr;
  const int result = differentiated(
      arguments, {call.orders.begin(), call.orders.end()},
      [&](const std::vector<int>& marked) { return splice(form.formula, marked, sign); });
  continued_ = nullptr;
  return result;
}

int ExpressionEditor::differentiated(std::vector<int> arguments,
                                     const std::vector<std::size_t>& orders,
                                     const std::function<int(const std::vector<int>&)>& build) {
  std::map<int, int> places;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (orders.at(i) == 0) continue;
    const int plain = arguments[i];
    arguments[i] = add({Operation::kMark, plain, -1, nullptr, "", static_cast<double>(++marks_)});
    places[arguments[i]] = plain;
  }
  int result = build(arguments);
  if (places.empty()) return result;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    for (std::size_t n = 0; n < orders[i]; ++n) result = derivative(result, arguments[i]);
  }
  // The marks are taken out again.
  for (const int index : needed_by(result)) {
    if (places.contains(index)) continue;
    Node node = nodes_[index];
    if (node.left >= 0) node.left = places.at(node.left);
    if (node.right >= 0) node.right = places.at(node.right);
    places[index] = add(node);
  }
  return places.at(result);
}

std::vector<int> ExpressionEditor::needed_by(int result) const {
  return nodes_needed(nodes_, result);
}

Expression with_replaced(const Expression& expression, int index, const Continuation& form,
                         int sign) {
  ExpressionEditor editor;
  std::vector<int> places;
  places.reserve(expression.nodes.size());
  for (const Node& node : expression.nodes) {
    places.push_back(editor.copy(node, places));
    if (std::ssize(places) == index + 1)
      places.back() = editor.splice_for(Node(editor[places.back()]), form, sign);
  }
  return editor.finish(places.back());
}

}  // namespace qzeros
