#include "formula/search/sheets.hpp"

#include <algorithm>

#include "formula/expression_editor.hpp"
#include "formula/infinite_series.hpp"
#include "function/ball_arithmetic.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kMostCutsAtOnce = 6;  // With more in one ball, a smaller ball is cheaper.
// A rewriting may call its own function again, as that of hurwitz does for each unit of its cut.
constexpr int kMostRewritings = 24;
constexpr Continuation kContinuedPower = two_sided("exp(nu*(log(-z)+s*i*pi))");

// The poles of a term are as a rule near z = ±n, so twice |z| more terms are examined, up to a
// limit.
constexpr double kLeastExaminedTerms = 256, kMostExaminedTerms = 10'000;

enum class Risk { kNone, kPole, kCut, kDomain, kTerms };

/// Functions that are entire need no ball at all, however wide Arb's would be.
std::vector<Risk> risks_of(const std::vector<Node>& nodes) {
  const std::vector<bool> varies = varying_nodes(nodes);
  std::vector<Risk> risks(nodes.size(), Risk::kNone);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = nodes[i];
    const bool call = node.operation == Operation::kCall;
    const bool whole_order = node.right >= 0 && nodes[node.right].operation == Operation::kNumber &&
                             nodes[node.right].number_error == 0 &&
                             nodes[node.right].number == std::round(nodes[node.right].number);
    if (node.operation == Operation::kDivide && varies[node.right]) risks[i] = Risk::kPole;
    // At its branch point a function may have poles in its parameters, as polylog(z, 1) has.
    if (call && varies[i] && !varies[node.left] && node.function->cut != Cut::kNone &&
        half_integer_value(nodes, node.left) == 0)
      risks[i] = Risk::kPole;
    if (call && node.function->is_analytic_on != nullptr && varies[node.left])
      risks[i] = Risk::kDomain;
    if (node.series) risks[i] = Risk::kTerms;
    if (node.left < 0 || !varies[node.left]) continue;
    if ((node.operation == Operation::kWholePower && node.number < 0) ||
        (call && !node.function->quotient.empty()))
      risks[i] = Risk::kPole;
    // A power that is whole and too large to be multiplied out still has its pole.
    if (cut_of(node, call && whole_order) != Cut::kNone) risks[i] = Risk::kCut;
  }
  return risks;
}

struct Trouble {
  int node = -1;  ///< The first that is not proved analytic; -1 if all are.
  Singularity singularity = Singularity::kNone;  ///< None where it only crosses its cut.
};

/// The node `excused` may cross its cut and meet its branch point.
Trouble first_trouble(const std::vector<Node>& nodes, const Ball& z, long bits, int excused = -1) {
  const std::vector<Risk> risks = risks_of(nodes);
  std::vector<bool> needed(nodes.size() + 1);  // Place 0 stands for a missing operand.
  std::vector<bool> under_cut(nodes.size() + 1);
  for (std::size_t i = nodes.size(); i-- > 0;) {
    if (risks[i] == Risk::kPole) needed[i + 1] = true;
    const bool all_operands = needed[i + 1] || risks[i] == Risk::kDomain;
    if (all_operands || risks[i] == Risk::kCut) needed[nodes[i].left + 1] = true;
    if (all_operands) needed[nodes[i].right + 1] = true;
    if (under_cut[i + 1] || risks[i] == Risk::kCut) under_cut[nodes[i].left + 1] = true;
    if (under_cut[i + 1]) under_cut[nodes[i].right + 1] = true;
  }
  std::vector<Ball> values(nodes.size() + 1);
  for (int i = 0; i < std::ssize(nodes); ++i) {
    const Node& node = nodes[i];
    const Ball& x = values[node.left + 1];
    if (risks[i] == Risk::kCut && i != excused) {
      const Cut cut = cut_of(node, false);
      const bool plain = cut == Cut::kNegative || cut == Cut::kNegativeUnlessWhole;
      if (plain && acb_contains_zero(x) != 0) return {i, Singularity::kBranchPoint};
      // Unlike `straddles`, this counts an argument that is constant and lies on the cut.
      if (straddles(cut, widened(x, power_of_two(-static_cast<double>(bits)) * upper_bound(x))))
        return {i};
    }
    if (risks[i] == Risk::kDomain &&
        !node.function->is_analytic_on(argument_values(nodes, node, values)))
      return {i, Singularity::kEssential};
    if (const auto n =
            risks[i] == Risk::kTerms ? last_troubled_term(nodes, node, z, bits) : std::nullopt) {
      // A cut inside a series cannot be crossed.
      const Singularity inner = first_trouble(node.series->term(*n)->nodes, z, bits).singularity;
      return {i, inner == Singularity::kNone ? Singularity::kBranchPoint : inner};
    }
    if (!needed[i + 1]) continue;
    enclose_node(nodes, i, z, bits, values);
    if (!is_finite(values[i + 1]))
      return {i, under_cut[i + 1] ? Singularity::kBranchPoint : Singularity::kEssential};
  }
  return {};
}

const Continuation& continuation_of(const Node& node) {
  return node.function == nullptr ? kContinuedPower : node.function->sheets;
}

Singularity add_sheets(const Sheet& sheet, const Ball& z, long bits, int depth,
                       std::vector<Sheet>& sheets) {
  const Expression& expression = sheet.formula.expression();
  const Trouble trouble = first_trouble(expression.nodes, z, bits);
  if (trouble.node < 0) sheets.push_back(sheet);
  if (trouble.node < 0 || trouble.singularity != Singularity::kNone) return trouble.singularity;
  if (sheet.sides.size() == kMostCutsAtOnce || depth == kMostRewritings)
    return Singularity::kBranchPoint;

  const Node& node = expression.nodes[trouble.node];
  const Continuation& form = continuation_of(node);
  const bool one_sheet = form.kind == Continuation::Kind::kRewritten;
  for (const int sign : {1, -1}) {
    Sheet next{Formula(with_replaced(expression, trouble.node, form, sign)), sheet.sides};
    if (!one_sheet) next.sides.push_back({Formula(expression.part(node.left)), sign});
    const Singularity found = add_sheets(next, z, bits, depth + 1, sheets);
    if (found != Singularity::kNone || one_sheet) return found;
  }
  return Singularity::kNone;
}

}  // namespace

bool is_entire(const Expression& expression) {
  return std::ranges::all_of(risks_of(expression.nodes),
                             [](Risk risk) { return risk == Risk::kNone; });
}

bool is_analytic_on(const Expression& expression, const Ball& z, long bits) {
  return first_trouble(expression.nodes, z, bits).node < 0;
}

std::optional<long> last_troubled_term(const std::vector<Node>& nodes, const Node& series,
                                       const Ball& z, long bits) {
  const long first = first_index(nodes, series);
  const double count =
      std::min(kLeastExaminedTerms + 2 * mag_get_d(upper_bound(z)), kMostExaminedTerms);
  for (long n = first + std::lround(count); n-- > first;) {
    const Expression* term = series.series->term(n);
    if (term != nullptr && !is_analytic_on(*term, z, bits)) return n;
  }
  return std::nullopt;
}

Sheets sheets_over(const Formula& formula, const Ball& z, long bits) {
  Sheets result;
  result.singularity = add_sheets({formula, {}}, z, bits, 0, result.sheets);
  if (result.singularity != Singularity::kNone) result.sheets.clear();
  return result;
}

std::vector<RootNorm> norms_over(const Formula& formula, const Ball& z, long bits, int depth) {
  const Expression& expression = formula.expression();
  const Trouble first = first_trouble(expression.nodes, z, bits);
  const int root = first.singularity == Singularity::kNone ? -1 : first.node;
  const Trouble other = root < 0 ? first : first_trouble(expression.nodes, z, bits, root);
  if (other.node >= 0 && other.singularity == Singularity::kNone && depth < kMostRewritings / 4) {
    std::vector<RootNorm> all;
    for (const int sign : {1, -1}) {
      const Formula sheet(with_replaced(expression, other.node,
                                        continuation_of(expression.nodes[other.node]), sign));
      const std::vector<RootNorm> norms = norms_over(sheet, z, bits, depth + 1);
      if (norms.empty()) return {};
      all.insert(all.end(), norms.begin(), norms.end());
    }
    return all;
  }
  if (root < 0 || expression.nodes[root].function != find_builtin("sqrt")) return {};
  ExpressionEditor editor;
  std::array<std::vector<int>, 2> places;
  for (std::vector<int>& sheet : places) {
    for (const Node& node : expression.nodes) {
      const int place = editor.copy(node, sheet);
      const bool flipped = &sheet == &places[1] && std::ssize(sheet) == root;
      sheet.push_back(flipped ? editor.add({Operation::kNegate, place}) : place);
    }
  }
  Expression norm =
      editor.finish(editor.add({Operation::kMultiply, places[0].back(), places[1].back()}));
  const int same_root = first_trouble(norm.nodes, z, bits).node;
  if (first_trouble(norm.nodes, z, bits, same_root).node >= 0) return {};
  return {{Formula(std::move(norm)), Formula(expression.part(expression.nodes[root].left))}};
}

}  // namespace qzeros
