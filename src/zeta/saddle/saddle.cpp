// (1 + e^(2πik))·Σ μ(k+j)·G(k+j) is the integral of μ·G·K along a whole horizontal line above k,
// with K(x) = 1/(1 - e^(2πi(x-k))), plus the residues at the poles of G below the line. The steps:
//   1. probe the poles, to leave out those that are negligible;
//   2. choose how many terms of G = Σ c(n)·e^(-nt) go through saddles of their own;
//   3. evaluate all nodes in the vector kernel;
//   4. estimate the error from the rule with twice the step, the ends of the lines, and rounding.
#include "qzeros/zeta/saddle.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "zeta/saddle/floor.hpp"
#include "zeta/saddle/layout.hpp"
#include "zeta/saddle/origin.hpp"
#include "zeta/saddle/precise_poles.hpp"

namespace qzeros {
namespace {

using kernel::kBlock;
using kernel::Range;

// Halving the step at least squares the error of the rule, and the steps are chosen so that it
// gains at least this factor.
constexpr double kLeastGain = 1e-7;
// A log errs by at most this many ε times the largest quantity in it; the tests measure it.
constexpr double kRoundingFactor = 1.0;
constexpr double kLargestSlope = 16;  // Of a term's log: log(Im k/π) at the greatest height.
// The terms may exceed the larger of |g| and |g'| by this, times √(1 + Im k) for their number.
constexpr double kMostCancellation = 20;
// Higher up they cancel only where two zeros nearly meet. The error says so, and no other method
// is affordable there.
constexpr double kAffordableHeight = 100;
constexpr std::array kCautions{1.0, 1.4, 2.2};

using Origin = std::optional<LogWithSlope>;

/// The largest real part of a term's log, to keep the terms in range.
double largest_log(const Layout& layout, const Origin& origin) {
  const kernel::Nodes& nodes = layout.nodes;
  double largest = origin ? static_cast<double>(origin->log.real()) : -kInfinity;
  for (const Range run : layout.pole_runs) {
    for (std::size_t i = run.begin; i < run.end; i += kBlock) {
      largest = std::max(largest, weighted_log(layout.lines.back().first, nodes, i));
    }
  }
  for (const auto& [line, range] : layout.lines) {
    const double later = line.leading(1), earlier = line.leading(-1);
    for (std::size_t i = range.begin; i < range.end; i += 4) {
      const double t = nodes.re[i] * nodes.re[i] - nodes.im[i] * nodes.im[i];
      largest = std::max(largest, nodes.log_re[i] - (t > 0 ? later : earlier) * t);
    }
  }
  return largest;
}

/// K differs from 1 only at poles that are not well above k.
void apply_sum_kernel(Complex k, double unit, Range run, kernel::Nodes& nodes) {
  const Complex two_pi_i(0, 2 * kPi);
  for (std::size_t i = run.begin; i < run.end; ++i) {
    const Complex offset = Complex(nodes.re[i], nodes.im[i]) / unit - k;
    if (offset.imag() > kRowDistance) return;
    const bool above = offset.imag() > 0;
    const Complex small = std::exp((above ? two_pi_i : -two_pi_i) * offset);
    const Complex factor = (above ? 1.0 : -small) / (1.0 - small);
    const Complex term = factor * Complex(nodes.term_re[i], nodes.term_im[i]);
    const Complex slope = two_pi_i * (1.0 - factor);
    nodes.term_re[i] = term.real();
    nodes.term_im[i] = term.imag();
    nodes.slope_re[i] += slope.real();
    nodes.slope_im[i] += slope.imag();
  }
}

/// Close to the poles of ζ#, K magnifies the rounding of the poles of G. In units of ε.
double sum_kernel_rounding(const Shape& shape, Complex k) {
  const double top = shape.strip_top();
  double rounding = 0;
  for (long i = 0;; ++i) {
    const double pole = top * std::sqrt(table_of(shape.cutoff).pole_number(i));
    if (!(pole < k.imag() + 1)) break;
    for (const double re : {pole, -pole}) {
      rounding += 3 * pole / std::hypot(std::remainder(re - k.real(), 1), pole - k.imag());
    }
  }
  return rounding;
}

void divide_by_mirror_factor(Complex k, SaddleSum& sum) {
  const Complex two_pi_i(0, 2 * kPi);
  const Complex small = std::exp(two_pi_i * Complex(std::remainder(k.real(), 1), k.imag()));
  const Complex factor = 1.0 / (1.0 + small);
  Sample& g = sum.sample;
  g.value *= factor;
  g.derivative = (g.derivative - two_pi_i * small * g.value) * factor;
  g.error = (g.error + 8 * kEpsilon * std::abs(g.value)) * std::abs(factor);
  sum.cancels = sum.cancels || std::abs(factor) > kMostCancellation;
}

/// A bound on what a line without its left half leaves out, in the scale of the terms.
double left_half_bound(const Contour& contour, double reference, MeasureLogs& logs,
                       Layout& layout) {
  const auto& [line, line_range] = layout.lines.back();
  const std::vector<Complex> leg = contour.leg(line);
  if (leg.empty()) return 0;
  const Range range = layout.take(leg.size());
  for (std::size_t i = 0; i < leg.size(); ++i) {
    layout.nodes.re[range.begin + i] = leg[i].real();
    layout.nodes.im[range.begin + i] = leg[i].imag();
  }
  if (!logs.compute(range, layout.nodes)) return kInfinity;
  const double* size = &layout.nodes.log_re[range.begin];
  return std::exp(*std::max_element(size, size + leg.size()) - reference) * std::norm(line.first) +
         layout.term_size(line_range.begin) * std::abs(line.first.real()) / line.step;
}

/// Adds the lines to the sum over the poles, and estimates the error. `tails` is what the sum over
/// the poles left out.
std::optional<SaddleSum> finish(const Shape& shape, Complex k, const Contour& contour,
                                MeasureLogs& logs, Complex reference, Complex first_slope,
                                kernel::Sums total, double tails, const Origin& origin,
                                Layout& layout) {
  kernel::Nodes& nodes = layout.nodes;
  if (origin) {
    const auto term = Complex(std::exp(origin->log - LongComplex(reference)));
    total.value += term;
    total.derivative += term * Complex(origin->slope);
    total.size += size_of(term);
  }
  double aliasing = 0;
  for (const auto& [line, range] : layout.lines) {
    kernel::compute_line_terms(line, reference, range, nodes);
    const kernel::Sums part = kernel::add_terms(range, nodes);
    total.value += part.value;
    total.derivative += part.derivative;
    total.size += part.size;
    aliasing += std::sqrt(std::norm(line.cut_off ? part.alias + total.alias : part.alias));
    tails += 4 * (layout.term_size(range.begin) + layout.term_size(range.end - 1));
    for (std::size_t i = range.begin; contour.wide() && i < range.end; i += kBlock) {
      const double size = layout.term_size(i);
      if (size > kEpsilon * total.size && !contour.resolves(line, {nodes.re[i], nodes.im[i]}))
        tails += kBlock * kBlock * size;
    }
  }
  tails += left_half_bound(contour, reference.real(), logs, layout);

  const double line_height = layout.lines.back().first.first.imag();
  const double magnitude =
      logs.magnitude() + 4 * line_height * line_height + 40 + sum_kernel_rounding(shape, k);
  const double rounding = kRoundingFactor * kEpsilon * magnitude * total.size;
  const double truncation = aliasing * std::max(kLeastGain, aliasing / total.size) + tails;
  const double error = rounding + truncation;
  const Sample g{total.value, total.derivative - first_slope * total.value, error,
                 reference.real() - nodes.log_re[0], kLargestSlope * error};
  if (!g.finite()) return std::nullopt;
  const double natural = std::max(std::norm(g.value), std::norm(g.derivative));
  const bool cancels =
      (contour.wide() || k.imag() < kAffordableHeight) &&
      total.size * total.size > kMostCancellation * kMostCancellation * (1 + k.imag()) * natural;
  return SaddleSum{g, truncation <= rounding, cancels, static_cast<int>(layout.used)};
}

std::optional<SaddleSum> attempt(const Shape& shape, Complex k, bool mirrored, double caution,
                                 SumKernel with, Layout& layout) {
  kernel::Nodes& nodes = layout.nodes;
  const Contour contour(shape, k, mirrored, caution);
  MeasureLogs logs(shape, k);
  if (!lay_out(contour, logs, layout) || !logs.compute({0, layout.used}, nodes))
    return std::nullopt;

  layout.turn_poles();
  const Origin origin = log_of_origin_term(shape, k);
  const Complex reference(largest_log(layout, origin), nodes.log_im[0]);
  const Complex first_slope(nodes.slope_re[0], nodes.slope_im[0]);  // Before K changes it.
  const kernel::Line& remainder = layout.lines.back().first;
  const Range poles{0, layout.pole_runs.back().end};
  kernel::compute_pole_terms(remainder, reference, poles, nodes);
  const double unit = std::sqrt(shape.rate());
  for (const Range run : layout.pole_runs) {
    if (with == SumKernel::kWith) apply_sum_kernel(k, unit, run, nodes);
  }
  double tails = std::exp(kLogDropped) * static_cast<double>(Contour::pole_count(remainder));
  if (nodes.im[poles.end - 1] > remainder.first.imag() + 5 * remainder.step) {
    tails += 8 * layout.term_size(poles.end - 1);
  }
  auto sum = finish(shape, k, contour, logs, reference, first_slope,
                    kernel::add_terms(poles, nodes), tails, origin, layout);
  if (sum && mirrored && k.imag() < kRowDistance) divide_by_mirror_factor(k, *sum);
  return sum;
}

double log_error(const std::optional<SaddleSum>& sum) {
  return sum ? std::log(sum->sample.error) + sum->sample.log_scale : kInfinity;
}

bool in_range(const Shape& shape, Complex k) {
  // A character may have a zero so low that its rectangles reach below the axis.
  const double lowest = shape.cutoff.is_character() ? -1 : 0;
  const double top = shape.strip_top();
  return (has_saddle_form(shape) ? k.imag() <= kTallestStrip * shape.a
                                 : has_hairpin_only(shape, k)) &&
         top >= kRowDistance && k.imag() >= lowest && k.imag() <= 1.5 * top &&
         std::abs(k.real()) < 4 * top + 64;
}

}  // namespace

bool has_saddle_form(const Shape& shape) {
  return shape.a >= kSmallestA && shape.strip_top() <= kTallestStrip * shape.a;
}

std::optional<SaddleSum> saddle_sum(const Shape& shape, Complex k) {
  return in_range(shape, k) ? with_floor(shape, k, upper_sum) : std::nullopt;
}

std::optional<SaddleSum> precise_saddle_sum(const Shape& shape, Complex k) {
  if (!in_range(shape, k) || needed_sides(shape, k) != Sides::kEither) return std::nullopt;
  return with_floor(shape, k, precise_upper_sum);
}

std::optional<SaddleSum> upper_sum(const Shape& shape, Complex k, SumKernel with) {
  thread_local Layout layout;
  const Sides sides = has_saddle_form(shape) ? needed_sides(shape, k) : Sides::kRight;
  std::optional<SaddleSum> best;
  for (const double caution : kCautions) {
    const double last = log_error(best);
    for (const bool mirrored : {false, true}) {
      if (sides == (mirrored ? Sides::kRight : Sides::kBoth)) continue;
      const auto sum = attempt(shape, k, mirrored, caution, with, layout);
      if (sum && sum->converged && !sum->cancels) return sum;
      if (log_error(sum) < log_error(best)) best = sum;
    }
    if (!best || best->converged || log_error(best) > last - 1) break;
  }
  return best;
}

std::optional<SaddleSum> plain_saddle_sum(const Shape& shape, Complex k, Layout& layout) {
  return attempt(shape, k, false, 1, SumKernel::kWith, layout);
}

std::optional<SaddleSum> precise_upper_sum(const Shape& shape, Complex k, SumKernel with) {
  const Contour contour(shape, k, false, kCautions[1]);
  const SampledLine line = contour.remainder_line(0);
  MeasureLogs logs(shape, k);
  Layout layout;
  std::vector<double> log_sizes(Contour::pole_count(line.line));
  layout.add_poles(contour.table(), 0, log_sizes.size(), 1);
  layout.add_line(line);
  layout.pole_runs.clear();
  if (!logs.compute({0, layout.used}, layout.nodes)) return std::nullopt;
  const Origin origin = log_of_origin_term(shape, k);
  const Complex reference(largest_log(layout, origin), layout.nodes.log_im[0]);
  for (std::size_t m = 0; m < log_sizes.size(); ++m)
    log_sizes[m] = weighted_log(line.line, layout.nodes, m);
  const auto poles = precise_pole_sums(shape, k, line.line, log_sizes, reference, with);
  if (!poles) return std::nullopt;
  const Complex first_slope(layout.nodes.slope_re[0], layout.nodes.slope_im[0]);
  return finish(shape, k, contour, logs, reference + poles->log_scale, first_slope, poles->sums, 0,
                origin, layout);
}

const char* saddle_instruction_set() { return kernel::instruction_set(); }

}  // namespace qzeros
