// A function near a point, as a straight line with a proved remainder.
#pragma once

#include <optional>

#include "function/ball_arithmetic.hpp"

namespace qzeros {

/// For all z in the ball that it was made for, with δ = z - centre,
///   f(z) = u(z)·(value + slope·δ + e),    |e| ≤ error + curvature·|δ|²,
/// where f is analytic, and so is u, which has no zero.
struct Tangent {
  Ball centre;  ///< Exact.
  Ball value, slope;
  Bound error, curvature;
};

/// value + slope·δ + e, for all z in the ball.
inline Ball values_of(const Tangent& t, const Ball& z, long bits) {
  const Arithmetic m{bits};
  const Ball offset = m.sub(z, t.centre);
  const Bound reach = upper_bound(offset);
  return widened(m.add(t.value, m.mul(t.slope, offset)), t.error + t.curvature * reach * reach);
}

class TangentFunction {
 public:
  virtual ~TangentFunction() = default;
  /// The error should be about 2^-bits of the function's size nearby. Empty where it has none.
  virtual std::optional<Tangent> tangent(const Ball& z, long bits) const = 0;
};

}  // namespace qzeros
