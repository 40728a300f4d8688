// A function of z and of one parameter k, whose roots move with k.
#pragma once

#include "qzeros/function/ball.hpp"

namespace qzeros {

/// The points z + dz·t and k + dk·t. A step of a path is the part with t from -1 to 1.
struct Chord {
  Ball z, dz, k, dk;
};

class MovingFunction {
 public:
  virtual ~MovingFunction() = default;
  /// As BallFunction::enclose, in both variables.
  virtual Ball enclose(const Ball& z, const Ball& k, long bits) const = 0;
  /// The same for all points of a chord with t in the ball. Where z and k move together, as in
  /// z - k, this is far narrower than `enclose` on their two ranges.
  virtual Ball enclose_along(const Chord& chord, const Ball& t, long bits) const = 0;
};

}  // namespace qzeros
