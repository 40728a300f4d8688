// One root on its way to long digits and a proved disc, by whichever evaluator serves it.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "function/tangent.hpp"

namespace qzeros {

struct RootGuess {
  Complex z;
  double log2_error = 0;
  int order = 1;           ///< The multiplicity, negative for a pole.
  double log2_finest = 0;  ///< No finer position will be asked for, apart from a certificate's.
  bool certify = false;
  /// Where a double is too coarse, as for one root of a cluster: the point that the error is that
  /// of.
  std::optional<Ball> start = {};
  /// Work may be shared with the roots nearby, and is good for a position to 2^this. A check of one
  /// root by itself leaves it empty.
  std::optional<double> log2_shared = {};
};

class RootRefiner {
 public:
  virtual ~RootRefiner() = default;

  /// False if the steps do not converge, or go farther than `reach` from the guess.
  virtual bool refine_to(double log2_target, double reach) = 0;
  virtual const Ball& root() const = 0;
  /// After a `refine_to` that failed: false if that was for want of values, and so says nothing.
  virtual bool had_values() const { return true; }
  /// No wider disc is worth trying. NaN if the function is not proved analytic round the root.
  virtual double provable_log2_radius() = 0;
  /// True only if the closed disc holds exactly the roots of the guess's order. It needs a
  /// `refine_to` well below the radius.
  virtual bool prove(const Ball& centre, const RealBall& radius) = 0;
};

/// An outer radius that suits a function of any scale: far above the error, and far below |z|.
inline double outer_radius(const RootGuess& guess) {
  const double least = guess.start ? kEpsilon * std::abs(guess.z) : 0;  // The disc is round `z`.
  return 0x1p14 * std::max(std::exp2(guess.log2_error), least);
}

/// Secant steps and a polynomial, for any function. The proof bounds f within `outer_radius`.
std::unique_ptr<RootRefiner> refine_by_values(const BallFunction& f, const RootGuess& guess,
                                              double outer_radius);

/// Newton steps to a simple zero. The last tangent is the proof too.
std::unique_ptr<RootRefiner> refine_by_tangents(const TangentFunction& f, const RootGuess& guess);

}  // namespace qzeros
