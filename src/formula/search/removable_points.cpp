#include "formula/search/removable_points.hpp"

#include <algorithm>

#include "formula/expression_editor.hpp"
#include "formula/search/formula_search.hpp"
#include "formula/search/sheets.hpp"
#include "function/ball_arithmetic.hpp"
#include "solver/proof/cover.hpp"

namespace qzeros {
namespace {

// An argument that changes by less over the box, and is ten times as far from a cut, does not meet
// it.
constexpr double kSteadyPart = 1e-4;

bool keeps_off(Cut cut, const Formula& argument, const Box& box) {
  const auto value = [&](Complex z) {
    return midpoint(enclose_relative(argument, to_ball(z), 30, 1024));
  };
  const auto corners = box.corners();
  const Complex first = value(corners[0]);
  const double change = kSteadyPart * std::abs(first);
  return std::ranges::all_of(corners,
                             [&](Complex z) { return std::abs(value(z) - first) < change; }) &&
         !straddles(cut, widened(to_ball(first), to_bound(10 * change)));
}

}  // namespace

bool only_seems_singular(const Expression& factor, const Box& box, int digits) {
  const Ball z = ball_round(box);
  const std::vector<bool> varies = varying_nodes(factor.nodes);
  for (int i = 0; i < std::ssize(factor.nodes); ++i) {
    const Node& node = factor.nodes[i];
    const bool call = node.operation == Operation::kCall;
    if (!varies[i] || !(call || node.operation == Operation::kPower) ||
        is_analytic_on(factor.part(i), z, kCoverBits))
      continue;
    if (node.series || (call && node.function->is_analytic_on != nullptr)) return false;
    const Cut cut = cut_of(node, false);
    if (cut != Cut::kNone && !keeps_off(cut, Formula(factor.part(node.left)), box)) return false;
    for (const int argument :
         call ? arguments_of(factor.nodes, node) : std::vector{node.left, node.right}) {
      const Expression part = factor.part(argument);
      if (is_analytic_on(part, z, kCoverBits)) continue;
      const FormulaFindings found = search_factors(factors_of(part), {box}, digits);
      const auto is_pole = [](const FactorZero& x) { return x.root.order < 0; };
      if (!found.unresolved.empty() || found.met_cut || std::ranges::any_of(found.roots, is_pole))
        return false;
    }
  }
  return true;
}

}  // namespace qzeros
