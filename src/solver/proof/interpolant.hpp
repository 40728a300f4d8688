// A polynomial that stands in for a function on a disc, with a proved error. Plain ball arithmetic
// loses all that cancels in a function; the polynomial loses nothing of that.
#pragma once

#include <optional>
#include <vector>

#include "qzeros/function/ball.hpp"

namespace qzeros {

class Interpolant final : public BallFunction {
 public:
  /// On the disc round the ball `z`. Empty if f is not proved analytic well beyond that, or if the
  /// degree would be too high.
  static std::optional<Interpolant> round(const BallFunction& f, const Ball& z, long most_bits);

  /// Encloses f itself. Not finite outside the disc.
  Ball enclose(const Ball& z, long bits) const override;

 private:
  Ball centre_, radius_;            ///< Exact.
  std::vector<Ball> coefficients_;  ///< In w = (z - centre)/radius.
  Bound error_;
  Bound bend_;  ///< Bounds the second derivative in w.
};

}  // namespace qzeros
