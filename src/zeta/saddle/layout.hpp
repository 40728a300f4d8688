// The nodes of one evaluation of the saddle-point form: which poles, and which lines.
#pragma once

#include <utility>
#include <vector>

#include "qzeros/zeta/saddle.hpp"
#include "zeta/saddle/contour.hpp"
#include "zeta/saddle/measure.hpp"

namespace qzeros {

/// A pole whose term is below the largest by this log is left out.
inline constexpr double kLogDropped = -46;

/// Kept from one evaluation to the next, to spare the allocations.
struct Layout {
  kernel::Nodes nodes;
  std::size_t used = 0;
  std::vector<kernel::Range> pole_runs;  ///< They come first, and begin with the first pole.
  std::vector<std::pair<kernel::Line, kernel::Range>> lines;  ///< The remainder's line is last.
  std::vector<double> pole_turns;                             ///< Empty if all residues are equal.

  void clear();
  kernel::Range take(std::size_t count);
  void add_poles(const CutoffTable& table, std::size_t first, std::size_t end, double side);
  /// Gives the logs at the poles the phases of their residues.
  void turn_poles();
  void add_line(const SampledLine& sampled);

  double term_size(std::size_t i) const {
    return std::abs(nodes.term_re[i]) + std::abs(nodes.term_im[i]);
  }
};

/// Chooses the cheapest nodes. False if the contour is out of range.
bool lay_out(const Contour& contour, MeasureLogs& logs, Layout& layout);

/// The first attempt at the sum, without the left half. It leaves its terms in the layout.
std::optional<SaddleSum> plain_saddle_sum(const Shape& shape, Complex k, Layout& layout);

/// The log of the size of a pole's term: its weight falls quickly above the line.
inline double weighted_log(const kernel::Line& line, const kernel::Nodes& nodes, std::size_t i) {
  return nodes.log_re[i] - 2 * kPi * std::max(0.0, nodes.im[i] - line.first.imag()) / line.step;
}

}  // namespace qzeros
