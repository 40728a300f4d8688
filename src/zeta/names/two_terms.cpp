#include "zeta/names/two_terms.hpp"

#include "zeta/saddle/layout.hpp"

namespace qzeros {
namespace {

// Of |log T - iπ(2n + 1)|. It is the log of 1 + rest, and would have to reach π to hide a change of
// n.
constexpr double kLargestRest = 1;
constexpr int kMostCarrySteps = 30;
constexpr double kCarrySettled = 1e-4;     // A step; the next is about its square.
constexpr double kRightmostCarried = 0.4;  // Of Im k; nearer the diagonal other poles come in.
// Of the strip's top. Only above that can k come near a singularity of the first pole's term.
constexpr double kHighestCarried = 1.3;

struct LogWithDerivative {
  Complex log, slope;
};

/// The continuous log of T, from a parabola through three nodes at the saddle.
std::optional<LogWithDerivative> log_of_saddle_term(const Shape& shape, Complex k) {
  if (!(k.real() < kRightmostCarried * k.imag() && k.real() > -1 &&
        k.imag() < kHighestCarried * shape.strip_top()))
    return std::nullopt;
  const Contour contour(shape, k, false, 1);
  if (contour.wide()) return std::nullopt;
  thread_local Layout layout;
  layout.clear();
  const kernel::Range range = layout.take(kernel::kBlock);
  kernel::Nodes& nodes = layout.nodes;
  const Complex saddle = contour.peak();
  for (std::size_t i = 0; i < kernel::kBlock; ++i) {
    const Complex x = i == 0 ? contour.table().pole_height(0) * Complex(1, 1)
                             : saddle + (static_cast<double>(std::min<std::size_t>(i, 3)) - 2);
    std::tie(nodes.re[i], nodes.im[i]) = std::pair(x.real(), x.imag());
  }
  if (!MeasureLogs(shape, k).compute(range, nodes)) return std::nullopt;
  const auto log = [&](std::size_t i) { return Complex(nodes.log_re[i], nodes.log_im[i]); };
  const auto slope = [&](std::size_t i) { return Complex(nodes.slope_re[i], nodes.slope_im[i]); };
  const Complex first = (log(3) - log(1)) / 2.0 - 2.0 * saddle;
  const Complex second = log(3) - 2.0 * log(2) + log(1) - 2.0;
  // A node weighs i·X·dX/π in units of a residue.
  const Complex weight = std::log(saddle * std::sqrt(-2 / kPi / second)) + Complex(0, kPi / 2) +
                         std::log(contour.table().line_weight());
  return LogWithDerivative{
      log(2) - saddle * saddle - first * first / (2.0 * second) + weight - log(0),
      slope(2) - slope(0)};
}

std::optional<Complex> solve(const Shape& shape, Complex k, Complex log) {
  for (int i = 0; i < kMostCarrySteps; ++i) {
    const auto term = log_of_saddle_term(shape, k);
    if (!term) break;
    const Complex step = (term->log - log) / term->slope;
    k -= step;
    if (std::abs(step) < kCarrySettled) return k;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Complex> carry_zero(const Shape& from, Complex k, const Shape& to) {
  const auto term = log_of_saddle_term(from, k);
  if (!term) return std::nullopt;
  const Complex whole(0, kPi * (2 * std::round((term->log.imag() / kPi - 1) / 2) + 1));
  if (!(std::abs(term->log - whole) < kLargestRest)) return std::nullopt;
  return solve(to, k, whole);
}

double limit_height(const Shape& shape, double height) {
  // Along the line Im k = height, |T| = 1 fixes Re k, and the phase of T then fixes n.
  Complex k(0, height);
  for (int i = 0; i < kMostCarrySteps; ++i) {
    const auto term = log_of_saddle_term(shape, k);
    if (!term) break;
    const double step = term->log.real() / term->slope.real();
    k -= step;
    if (std::abs(step) < kCarrySettled)
      return solve(classical_shape(shape.cutoff), {0, height}, {0, term->log.imag()})
          .value_or(k)
          .imag();
  }
  return height;
}

}  // namespace qzeros
