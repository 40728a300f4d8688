#include "formula/search/polynomial_factor.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <mutex>
#include <numeric>

#include "formula/builtins/determinant.hpp"
#include "formula/expression_editor.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/find/polynomial_zeros.hpp"

namespace qzeros {
namespace {

// Below the first, values in balls are cheap. The cost of all zeros grows like the degree's square
// at least.
constexpr double kLeastDegree = 9, kHighestDegree = 1024;
// From here on a search is slow in doubles too, if each value takes as many operations.
constexpr double kLongDegree = 32;
// Up to here all zeros cost about as much as the counts of a box's tiles. Beyond, a tile must hold
// this part of them.
constexpr double kCheapDegree = 300, kWorthwhilePart = 1.0 / 64;
constexpr double kSmallestPolynomialBox = 1e-4;  // Of |z|; one patch serves a smaller box.
constexpr std::size_t kMostRemembered = 32;

/// A bound on the degree; infinite for what is no polynomial.
double degree_of(const std::vector<Node>& nodes) {
  std::vector<double> degrees(nodes.size() + 1);  // Place 0 stands for a missing operand.
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = nodes[i];
    const double x = degrees[node.left + 1], y = degrees[node.right + 1];
    double& degree = degrees[i + 1] = std::max(x, y);
    if (node.operation == Operation::kVariable) {
      degree = 1;
    } else if (node.operation == Operation::kMultiply) {
      degree = x + y;
    } else if (node.operation == Operation::kWholePower && node.number >= 0) {
      degree = x * node.number;
    } else if (node.operation == Operation::kCall && node.function->is_determinant) {
      const std::vector<int> entries = arguments_of(nodes, node);
      const std::size_t n = rows_of_determinant(entries.size());
      std::vector<double> rows(n);
      for (std::size_t j = 0; j < entries.size(); ++j)
        rows[j / n] = std::max(rows[j / n], degrees[entries[j] + 1]);
      degree = std::accumulate(rows.begin(), rows.end(), 0.0);
    } else if (node.operation == Operation::kDivide
                   ? y > 0
                   : degree > 0 && (node.operation == Operation::kWholePower ||
                                    node.operation == Operation::kPower ||
                                    node.operation == Operation::kCall)) {
      return kInfinity;
    }
    if (degree > kHighestDegree) return kInfinity;
  }
  return degrees.back();
}

using Polynomial = ArbValue<acb_poly_struct, acb_poly_init, acb_poly_clear, acb_poly_set>;

/// From its values at roots of unity.
Polynomial expanded_determinant(const std::vector<int>& entries, const std::vector<Polynomial>& all,
                                long bits) {
  const std::size_t n = rows_of_determinant(entries.size());
  std::vector<long> rows(n);
  for (std::size_t j = 0; j < entries.size(); ++j)
    rows[j / n] = std::max(rows[j / n], acb_poly_degree(all[entries[j] + 1]));
  const long length = std::accumulate(rows.begin(), rows.end(), 1L);
  std::vector<Ball> values = points_on_circle(length, bits);
  std::vector<Ball> matrix(entries.size());
  for (Ball& value : values) {
    throw_if_stopped();
    for (std::size_t j = 0; j < entries.size(); ++j)
      acb_poly_evaluate(matrix[j], all[entries[j] + 1], value, bits);
    value = determinant(matrix, bits);
  }
  const std::vector<Ball> coefficients = coefficients_from_circle(values, bits);
  Polynomial result;
  for (long j = 0; j < length; ++j) acb_poly_set_coeff_acb(result, j, coefficients[j]);
  return result;
}

/// Of an expression that has a finite `degree_of`.
std::vector<Ball> coefficients_of(const std::vector<Node>& nodes, long bits) {
  const std::vector<bool> varies = varying_nodes(nodes);
  std::vector<std::size_t> last_use(nodes.size() + 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const int operand : {nodes[i].left, nodes[i].right}) {
      std::size_t& use = last_use[operand + 1];
      // The entries of a determinant are needed after their list.
      use = std::max(use, nodes[i].operation == Operation::kList ? nodes.size() : i);
    }
  }
  std::vector<Ball> constants(nodes.size() + 1);
  std::vector<Polynomial> all(nodes.size() + 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    throw_if_stopped();
    const Node& node = nodes[i];
    const Polynomial& x = all[node.left + 1];
    const Polynomial& y = all[node.right + 1];
    Polynomial& result = all[i + 1];
    if (!varies[i]) {
      enclose_node(nodes, i, Ball(), bits, constants);
      acb_poly_set_acb(result, constants[i + 1]);
      continue;
    }
    switch (node.operation) {
      case Operation::kVariable:
        acb_poly_set_coeff_si(result, 1, 1);
        break;
      case Operation::kNegate:
        acb_poly_neg(result, x);
        break;
      case Operation::kAdd:
        acb_poly_add(result, x, y, bits);
        break;
      case Operation::kSubtract:
        acb_poly_sub(result, x, y, bits);
        break;
      case Operation::kMultiply:
        acb_poly_mul(result, x, y, bits);
        break;
      case Operation::kDivide:
        acb_poly_scalar_div(result, x, constants[node.right + 1], bits);
        break;
      case Operation::kWholePower: {
        const long shift = std::max(0L, acb_poly_valuation(x));
        acb_poly_shift_right(result, x, shift);
        acb_poly_pow_ui(result, result, std::lround(node.number), bits);
        acb_poly_shift_left(result, result, shift * std::lround(node.number));
        break;
      }
      case Operation::kCall:
        result = expanded_determinant(arguments_of(nodes, node), all, bits);
        break;
      case Operation::kMark:
        result = x;
        break;
      default:
        break;
    }
    for (const int operand : {node.left, node.right}) {
      if (last_use[operand + 1] == i) all[operand + 1] = Polynomial();
    }
  }
  std::vector<Ball> coefficients(acb_poly_length(all.back()));
  for (long j = 0; j < std::ssize(coefficients); ++j)
    acb_poly_get_coeff_acb(coefficients[j], all.back(), j);
  return coefficients;
}

}  // namespace

// Each tile is a task, which reads the formula anew, so a polynomial is known by its nodes.
std::optional<std::vector<Root>> all_zeros_of(const Formula& factor) {
  const std::vector<Node>& nodes = factor.expression().nodes;
  struct Entry {
    std::mutex mutex;
    bool tried = false;
    std::optional<std::vector<Root>> zeros;
  };
  std::string key;
  for (const Node& node : nodes) {
    fmt::format_to(std::back_inserter(key), "{} {} {} {} {} {} {} {};",
                   static_cast<int>(node.operation), node.left, node.right, fmt::ptr(node.function),
                   node.decimal, node.number, fmt::join(node.orders, ","), node.uncut);
  }
  static std::mutex mutex;
  static std::map<std::string, std::shared_ptr<Entry>> entries;
  std::shared_ptr<Entry> entry;
  {
    const std::lock_guard lock(mutex);
    if (entries.size() >= kMostRemembered && !entries.contains(key)) entries.clear();
    entry = entries.try_emplace(std::move(key), std::make_shared<Entry>()).first->second;
  }
  const std::lock_guard lock(entry->mutex);
  if (!entry->tried)
    entry->zeros = zeros_of_polynomial([&](long bits) { return coefficients_of(nodes, bits); });
  entry->tried = true;
  return entry->zeros;
}

std::optional<std::int64_t> zeros_worth_solving_for(const Formula& factor, const Box& box) {
  const Expression& expression = factor.expression();
  if (box.half_diagonal() < kSmallestPolynomialBox * std::abs(box.centre())) return std::nullopt;
  const double degree = degree_of(expression.nodes);
  if (!(degree >= kLeastDegree && degree <= kHighestDegree)) return std::nullopt;
  // Points that are no round fractions of the box, where zeros would be.
  const auto fails = [&](Complex corner) {
    return !sample_in_doubles(expression, box.centre() + 0.9371 * (corner - box.centre()));
  };
  const bool is_long =
      degree >= kLongDegree && static_cast<double>(expression.nodes.size()) > degree;
  if (!is_long && std::ranges::none_of(box.corners(), fails) &&
      !fails(box.centre() + 0.0137 * box.width()))
    return std::nullopt;
  return degree <= kCheapDegree ? 0 : std::lround(kWorthwhilePart * degree);
}

}  // namespace qzeros
