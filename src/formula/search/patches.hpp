// A search takes thousands of samples in a pane, and a sample in balls takes two values at three
// times the bits of a double. A *patch* is the polynomial that meets the function at 8 to 64 points
// of a circle, and gives all samples inside it; very near a zero it gives only the derivative.
// Where the function grows by many powers of ten across the circle, as a high power or Γ
// does, the patch is a polynomial times the exponential of another, its *level*.
#pragma once

#include "formula/expression.hpp"
#include "qzeros/solver/box.hpp"

namespace qzeros {

/// Gives the samples of a formula in a box. It serves one thread.
class Patches {
 public:
  static constexpr double kFine = 1e-9;   ///< As for a sample in doubles.
  static constexpr double kRough = 1e-3;  ///< Enough to follow the phase.

  Patches(const Formula& f, const Box& box);

  /// Whether doubles fail in much of the box, and not only near the zeros. Otherwise no patch is
  /// made.
  bool is_slow() const { return slow_; }

  /// With at most this relative error. Empty where only balls can give that.
  std::optional<Sample> sample(Complex z, double accuracy);

 private:
  struct Patch {
    Box box;
    int visits = 0;
    bool final = false;                      ///< Whether more points would not help.
    std::vector<Ball> values = {};           ///< On the circle.
    Ball witness = {};                       ///< The value at a point inside, which checks the fit.
    std::vector<Complex> coefficients = {};  ///< In (z - centre)/radius.
    std::vector<Complex> level = {};         ///< Likewise; empty if the function is level enough.
    double log_scale = 0, error = kInfinity;
    std::vector<Patch> halves = {};

    /// Without the level; the derivative is in w too.
    Sample at(Complex w) const;
    /// What errors are measured against at a point.
    Bound scale_at(Complex w) const;
  };

  bool double_points(Patch& patch);
  static void fit(Patch& patch);
  Ball value_at(const Box& box, const Ball& w, const Bound& scale);
  Ball value_at(const Ball& z, const Bound& scale, long& bits) const;
  std::optional<Sample> with_true_value(Complex z, Sample s);

  const Formula& f_;
  Patch root_;
  bool slow_;
  long bits_ = 0;       ///< That the last value needed,
  long near_bits_ = 0;  ///< and the last near a zero.
};

/// The formula by its patches in the box, and by itself elsewhere. Null where doubles serve.
std::unique_ptr<AnalyticFunction> patched(const Formula& f, const Box& box);

}  // namespace qzeros
