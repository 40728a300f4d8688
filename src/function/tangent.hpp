// A function near a point, as a straight line with a proved remainder.
#pragma once

#include <optional>

#include "qzeros/function/ball.hpp"

namespace qzeros {

/// For all z in the ball that it was made for, with δ = z - centre,
///   f(z) = u(z)·(value + slope·δ + e),    |e| ≤ error + curvature·|δ|²,
/// where f is analytic, and so is u, which has no zero.
struct Tangent {
  Ball centre;  ///< Exact.
  Ball value, slope;
  Bound error, curvature;
};

class TangentFunction {
 public:
  virtual ~TangentFunction() = default;
  /// The error should be about 2^-bits of the function's size nearby. Empty where it has none.
  virtual std::optional<Tangent> tangent(const Ball& z, long bits) const = 0;
};

}  // namespace qzeros
