#pragma once

#include <cmath>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

/// The two parameters of ζ#, in doubles.
struct Shape {
  double a = 0;  ///< q = e^(-1/a).
  double d = 0;

  /// The r of the Gaussian cut-off G(x) = 1/(e^(r x²) + 1).
  double rate() const { return d / (4 * a); }
  /// The height of the first row of poles, the paper's 2ε. The strip lies below it.
  double strip_top() const { return std::sqrt(2 * kPi * a / d); }
};

/// The limit a → ∞, to far below rounding error at every height.
inline constexpr Shape kClassicalShape{1e60, 1};

}  // namespace qzeros
