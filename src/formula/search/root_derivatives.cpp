// Doubles are far quicker than balls, but have digits only on a circle well away from the root. A
// zero and a pole inside that circle may not show on it. So a formula uses doubles only where it
// has no poles, or where a search has shown the circle to be clear.
#include "formula/search/root_derivatives.hpp"

#include <algorithm>

#include "formula/expression.hpp"
#include "formula/search/sheets.hpp"
#include "solver/find/derivative.hpp"

namespace qzeros {
namespace {

constexpr double kDerivativeInDoubles = 1e-8;  // With a larger relative error, balls take over.
// A circle is at most an eighth of its clearance, so it stays in a box that is this much nearer.
constexpr double kClearanceInDepths = 4;

/// `length` is about the distance to the next root, and nothing can hide within `clear`.
Derivative derivative_within(const AnalyticFunction& f, const Root& root, double length,
                             double clear) {
  const auto* formula = dynamic_cast<const Formula*>(&f);
  if (formula == nullptr)
    return derivative_by_samples([&](Complex z) { return f.sample(z); }, root, length);
  const Expression& expression = formula->expression();
  if (clear < length && !is_entire(expression)) length = clear;
  const Derivative quick = derivative_by_samples(
      [&](Complex z) { return sample_in_doubles(expression, z); }, root, length);
  return quick.error < kDerivativeInDoubles * std::abs(quick.value)
             ? quick
             : derivative_by_balls(*formula, root);
}

}  // namespace

Derivative derivative_at(const AnalyticFunction& f, const Root& root) {
  return derivative_within(f, root, 1 + std::abs(root.z) / 16, 0);
}

Findings with_derivatives(const AnalyticFunction& f, Findings found, const Box& box,
                          const std::vector<Root>& known) {
  for (Root& root : found.roots) {
    double length = box.half_diagonal();
    const auto keep_from = [&](const Root& other) {
      if (&other != &root) length = std::min(length, size_of(other.z - root.z));
    };
    std::ranges::for_each(found.roots, keep_from);
    std::ranges::for_each(known, keep_from);
    const double depth = found.unresolved.empty() ? std::max(depth_in(box, root.z), 0.0) : 0;
    root.derivative = derivative_within(f, root, length, kClearanceInDepths * depth);
  }
  return found;
}

}  // namespace qzeros
