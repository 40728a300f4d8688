#pragma once

#include <cmath>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

/// The factor G(x) = Σ c(n)·e^(-n·r·x²) that cuts off the sum. The paper's has c = 1, -1, 1, and so
/// on. A modulus of 1 stands for c = 1, and one from 3 on for a primitive character, by Conrey's
/// label.
struct Cutoff {
  int modulus = 2;  ///< The period of c.
  int number = 1;

  bool is_plus() const { return modulus == 2; }
  bool is_character() const { return modulus > 2; }
  friend bool operator==(Cutoff, Cutoff) = default;
};

inline constexpr Cutoff kMinusCutoff{1, 1};

/// The two parameters of ζ#, in doubles, and its cut-off.
struct Shape {
  double a = 0;  ///< q = e^(-1/a).
  double d = 0;
  Cutoff cutoff = {};

  /// The r of the cut-off; the paper's is G(x) = 1/(e^(r x²) + 1).
  double rate() const { return d / (4 * a); }
  /// The height of the first row of poles, the paper's 2ε. The strip lies below it.
  double strip_top() const { return std::sqrt(4 * kPi * a / (d * cutoff.modulus)); }
};

/// The limit a → ∞, to far below rounding error at every height.
inline constexpr Shape kClassicalShape{1e60, 1};

}  // namespace qzeros
