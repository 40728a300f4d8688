#include "formula/turning_points.hpp"

#include <algorithm>

#include "function/ball_arithmetic.hpp"

namespace qzeros {
namespace {

// A formula is unlikely to hold these numbers, so its terms there have the same nodes.
constexpr long kProbedIndex = 1237;
constexpr long kProbedStep = 2;
constexpr long kTurningBits = 160;
constexpr std::size_t kMostProbedNodes = 2000;

bool is_sum_or_number(const Node& node) {
  return node.operation == Operation::kAdd || node.operation == Operation::kSubtract ||
         node.operation == Operation::kNumber;
}

/// The first, and then its differences of each order.
template <class Parts>
std::vector<Ball> differences_of(const Parts& parts, const Ball& z, const Ball& swept) {
  std::vector<Ball> values;
  values.reserve(parts.size());
  for (const Expression& part : parts)
    values.push_back(enclose_expression(part, z, swept, kTurningBits));
  for (std::size_t order = 1; order < values.size(); ++order) {
    for (std::size_t i = values.size() - 1; i >= order; --i)
      values[i] = difference(values[i], values[i - 1], kTurningBits);
  }
  return values;
}

}  // namespace

TurningPoints::TurningPoints(const std::function<const Expression*(long)>& term) {
  std::array<const Expression*, 4> terms{};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    terms[i] = term(kProbedIndex + kProbedStep * static_cast<long>(i));
    if (terms[i] == nullptr || terms[i]->nodes.size() != terms[0]->nodes.size() ||
        terms[i]->nodes.size() > kMostProbedNodes)
      return;
  }
  const Ball anywhere = to_ball({0.618, 0.414});
  for (int node = 0; node < std::ssize(terms[0]->nodes); ++node) {
    if (!is_sum_or_number(terms[0]->nodes[node])) continue;
    std::vector<Expression> parts;
    parts.reserve(terms.size());
    for (const Expression* one : terms) parts.push_back(one->part(node));
    if (parts[0].has_series()) continue;
    const std::vector<Ball> d = differences_of(parts, anywhere, to_ball(0.7));
    // The index itself, and its like, turn before any sum could end.
    const bool early = parts[0].nodes.size() == 1 && midpoint(d[0]) == Complex(kProbedIndex);
    if (is_finite(d[3]) && acb_contains_zero(d[3]) != 0 && acb_contains_zero(d[1]) == 0 && !early)
      parts_.push_back({parts[0], parts[1], parts[2]});
  }
}

std::vector<double> TurningPoints::at(const Ball& z, const Ball& swept) const {
  std::vector<double> indices;
  for (const auto& part : parts_) {
    // It is a + b·t + c·t², at the index kProbedIndex + kProbedStep·t.
    const std::vector<Ball> d = differences_of(part, z, swept);
    const Complex a = midpoint(d[0]);
    const Complex c = acb_contains_zero(d[2]) != 0 ? 0 : midpoint(d[2]) / 2.0;
    const Complex b = midpoint(d[1]) - c;
    const Complex root = std::sqrt(b * b - 4.0 * a * c);
    const Complex large = -(std::abs(b + root) > std::abs(b - root) ? b + root : b - root) / 2.0;
    for (const Complex t : {a / large, large / c}) {
      if (is_finite(t)) indices.push_back(kProbedIndex + kProbedStep * t.real());
    }
  }
  return indices;
}

}  // namespace qzeros
