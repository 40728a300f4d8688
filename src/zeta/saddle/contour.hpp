// Where the saddle-point form puts its lines. docs/evaluation.md derives these choices under
// "Where the lines go".
// Positions are X = x·√r, so that the poles of G are at X = (±1 + i)·√(πm/N).
#pragma once

#include <cstddef>

#include "qzeros/zeta/shape.hpp"
#include "zeta/saddle/kernel.hpp"

namespace qzeros {

struct SampledLine {
  kernel::Line line;
  std::size_t count = 0;  ///< A multiple of kernel::kBlock.
};

/// Whether the left half of the line, and the poles on the other diagonal, are needed. Where that
/// cannot be told beforehand, either may give the smaller error.
enum class Sides { kRight, kBoth, kEither };
Sides needed_sides(const Shape& shape, Complex k);

/// Whether the sum may be taken at k though the strip is too tall for `has_saddle_form`. Only the
/// right half of the line is then used, as in the hairpin of the proofs, and g has its meaning only
/// right of the axis.
bool has_hairpin_only(const Shape& shape, Complex k);

class Contour {
 public:
  /// A larger `caution` (1 at first) gives shorter steps and longer lines.
  Contour(const Shape& shape, Complex k, bool mirrored, double caution);

  const CutoffTable& table() const { return table_; }
  bool mirrored() const { return mirrored_; }
  /// How many terms of G = Σ c(n)·e^(-nt) may be taken through saddles of their own.
  int most_split_terms() const;
  /// The line through the saddle of the term e^(-nt).
  SampledLine term_line(int n) const;
  /// The line for what is left of G after `split` terms; without nodes if there is no room for it.
  SampledLine remainder_line(int split) const;
  /// Points on the imaginary axis below the line, where the size of μ shows what is lost with the
  /// left half. Empty where that is known to be nothing.
  std::vector<Complex> leg(const kernel::Line& line) const;
  /// Whether the phase turns by less than π in a step there. Halving the number of nodes cannot
  /// show an error from whole turns.
  bool resolves(const kernel::Line& line, Complex node) const;
  Complex peak() const { return peak_; }
  /// The saddle of the term e^(-nt), also where it is not small against a.
  Complex wide_saddle(double n) const;
  bool wide() const { return wide_; }
  /// How many poles have a weight that matters, with that line.
  static std::size_t pole_count(const kernel::Line& line);

 private:
  /// Above this height log μ cannot be computed near the imaginary axis.
  double ceiling() const;
  Complex saddle(double n) const;
  /// About the derivative of log μ, for |x| well above |k|.
  Complex measure_slope(Complex x) const;
  SampledLine unsplit_line() const;
  SampledLine straddling(double height, double left, double right, double step, int split) const;

  Shape shape_;
  const CutoffTable& table_;
  Complex k_;
  double caution_;
  double unit_;
  bool wide_;  ///< The saddle is not small against a.
  bool mirrored_;
  Complex peak_;  ///< The saddle of e^-t.
};

}  // namespace qzeros
