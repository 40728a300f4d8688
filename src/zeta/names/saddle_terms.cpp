// The term T(n) is the integral of μ·e^(-nt) through its own saddle. What is left of G after n
// terms has its residues on the diagonal below that saddle. So the last term, and the size of μ on
// that part of the diagonal, show the error. The terms alone do not: they may fall, and rise again.
#include "zeta/names/saddle_terms.hpp"

#include <algorithm>

#include "zeta/saddle/layout.hpp"

namespace qzeros {
namespace {

constexpr int kMostSaddleTerms = 24;
constexpr int kMostStepsToSaddle = 12;
constexpr double kNearSaddle = 0.1;       // In s.
constexpr double kNegligibleRest = 1e-6;  // Of |g'|: a fiftieth of what a path may err by.

/// Along its steepest descent the integrand is about exp(-s²). The nodes of a rule reach to where
/// that is e^-29 or less, and every second one gives the integral to about 1e-8.
struct TermRule {
  /// Both ends fall away from the straight line with the slope `bend`.
  TermRule(std::size_t count, double step, double bend) : nodes(count) {
    constexpr double kKnee = 1.2;
    for (std::size_t i = 0; i < nodes; ++i) {
      const double along = step * (static_cast<double>(i) - static_cast<double>(nodes - 1) / 2);
      places.emplace_back(along, -bend * (std::hypot(along, kKnee) - kKnee));
      weights.push_back(step * Complex(1, -bend * along / std::hypot(along, kKnee)));
    }
  }

  std::size_t nodes;
  std::vector<Complex> places, weights;
};
const TermRule kStraightRule{32, 0.35, 0};
// Near k = (1.7 + 2i)·a·d the first term has a second saddle close by, and a straight line climbs
// again behind it.
const TermRule kBentRule{64, 0.21, 0.6};

struct TermSaddle {
  Complex place;
  Complex unit;  ///< The change of X with s, which points to the right.
};

/// By Newton's steps on the derivative of log μ - n·X², to its first order in 1/x.
std::optional<TermSaddle> saddle_of_term(const Shape& shape, Complex k, double n, Complex x) {
  const double unit = std::sqrt(shape.rate());
  const double over_2a = 1 / (2 * shape.a * unit);
  const Complex bend = std::tanh((k - 0.5) / (2 * shape.a));
  for (int i = 0; i < kMostStepsToSaddle; ++i) {
    const Complex coth = 1.0 / std::tanh(x * over_2a);
    const Complex first = 2.0 * std::atanh(bend * coth) / unit + coth * over_2a - 2 * n * x;
    const Complex second = (2.0 * bend / (unit * (1.0 - bend * bend * coth * coth)) + over_2a) *
                               over_2a * (1.0 - coth * coth) -
                           2 * n;
    const TermSaddle saddle{x - first / second, std::sqrt(-2.0 / second)};
    if (!(saddle.place.real() > 0)) break;
    if (std::abs(saddle.place - x) < kNearSaddle * std::abs(saddle.unit)) return saddle;
    x = saddle.place;
  }
  return std::nullopt;
}

/// 1/X² is nearly linear in n.
Complex next_saddle(const std::vector<std::pair<double, Complex>>& earlier, double n) {
  const auto [m, x] = earlier.back();
  const auto [l, y] = earlier[earlier.size() - 2];
  return x / std::sqrt(1.0 + (1.0 - x * x / (y * y)) * ((n - m) / (m - l)));
}

/// The log of the largest residue below a height, or infinity if μ has a peak between the points.
double largest_residue(MeasureLogs& logs, double lowest, double height, kernel::Range range,
                       kernel::Nodes& nodes) {
  for (std::size_t i = 0; i < range.end; ++i) {
    nodes.re[i] = nodes.im[i] =
        std::lerp(lowest, height, static_cast<double>(i) / static_cast<double>(range.end - 1));
  }
  if (!logs.compute(range, nodes)) return kInfinity;
  const std::vector<double>& size = nodes.log_re;
  for (std::size_t i = 1; i + 1 < range.end; ++i) {
    if (size[i] > size[i - 1] && size[i] > size[i + 1]) return kInfinity;
  }
  return std::max(0.0, size[range.end - 1] - size[0]);
}

}  // namespace

std::optional<Sample> sum_of_saddle_terms(const Shape& shape, Complex k) {
  // Above Im k = πa, the saddle of the floor is the larger one.
  constexpr double kHighestWithoutFloor = 3;
  const bool holds = has_saddle_form(shape) ||
                     (has_hairpin_only(shape, k) && k.imag() < kHighestWithoutFloor * shape.a);
  if (!holds || !(k.real() > 0 && k.imag() > 0)) return std::nullopt;
  const Contour contour(shape, k, false, 1);
  const CutoffTable& table = contour.table();
  MeasureLogs logs(shape, k);
  thread_local Layout layout;
  layout.clear();
  layout.take(kBentRule.nodes);
  kernel::Nodes& nodes = layout.nodes;
  const auto log = [&](std::size_t i) { return Complex(nodes.log_re[i], nodes.log_im[i]); };
  const auto slope = [&](std::size_t i) { return Complex(nodes.slope_re[i], nodes.slope_im[i]); };
  for (std::size_t i = 0; i < kernel::kBlock; ++i)
    nodes.re[i] = nodes.im[i] = table.pole_height(static_cast<long>(i));
  if (!logs.compute({0, kernel::kBlock}, nodes)) return std::nullopt;
  const Complex pole_log = log(0);
  const Complex pole_slope = slope(0);

  Sample g{0, 0, 0, -kInfinity};
  std::vector<std::pair<double, Complex>> last;
  for (int n = 1; n <= kMostSaddleTerms; ++n) {
    if (table.coefficient(n) == 0.0) continue;
    // After the first, the saddles lie on a smooth curve, so the last two lead to the next.
    auto saddle =
        last.size() < 3 ? std::nullopt : saddle_of_term(shape, k, n, next_saddle(last, n));
    if (!saddle)
      saddle = saddle_of_term(shape, k, n,
                              n == 1 && contour.wide() ? contour.peak() : contour.wide_saddle(n));
    const double height = saddle ? saddle->place.imag() : 0;
    // Beside the poles of μ one period up, that curve turns into one of other saddles.
    if (height > (2 * kPi * shape.a - k.imag()) * std::sqrt(shape.rate())) {
      last.clear();
    } else if (saddle) {
      last.emplace_back(n, saddle->place);
    }
    if (!(height > k.imag() * std::sqrt(shape.rate()) + 1)) break;  // K is 1 only above k.
    const TermRule& rule = n == 1 ? kBentRule : kStraightRule;
    const kernel::Range range{0, rule.nodes};
    const auto place = [&](std::size_t i) { return saddle->place + saddle->unit * rule.places[i]; };
    for (std::size_t i = 0; i < range.end; ++i)
      std::tie(nodes.re[i], nodes.im[i]) = std::pair(place(i).real(), place(i).imag());
    if (!logs.compute(range, nodes)) break;

    const auto log_at = [&](std::size_t i) {
      return log(i) - pole_log - static_cast<double>(n) * place(i) * place(i);
    };
    const double peak = log_at(rule.nodes / 2).real();
    if (peak > g.log_scale) {
      const double factor = std::exp(g.log_scale - peak);
      g = {g.value * factor, g.derivative * factor, g.error * factor, peak};
    }
    const Complex weight = table.line_weight() * table.coefficient(n) * Complex(0, 1 / kPi);
    for (std::size_t i = 0; i < range.end; ++i) {
      const Complex exponent = log_at(i) - g.log_scale;
      std::tie(nodes.term_re[i], nodes.term_im[i]) = std::pair(exponent.real(), exponent.imag());
    }
    kernel::exponentiate_terms(range, nodes);
    Complex term, alias;
    for (std::size_t i = 0; i < range.end; ++i) {
      // A node weighs i·X·dX/π in units of a residue.
      const Complex part = Complex(nodes.term_re[i], nodes.term_im[i]) * place(i) * saddle->unit *
                           rule.weights[i] * weight;
      term += part;
      alias += i % 2 == 0 ? part : -part;
      g.derivative += part * (slope(i) - pole_slope);
      if (i == 0 || i + 1 == range.end) g.error += 4 * std::abs(part);
    }
    g.value += term;
    g.error += std::abs(alias);
    const double negligible = kNegligibleRest * std::abs(g.derivative);
    if (!(std::abs(term) < negligible)) continue;
    const double residues = (1 + height * height) * static_cast<double>(table.poles_in_period()) *
                            std::exp(largest_residue(logs, table.pole_height(0), height,
                                                     {0, kStraightRule.nodes}, nodes) -
                                     g.log_scale);
    if (!(residues < negligible)) continue;
    g.error += std::abs(term) + residues;
    return g;
  }
  return std::nullopt;
}

}  // namespace qzeros
