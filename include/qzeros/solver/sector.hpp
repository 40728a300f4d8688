// A round region: a disc, an annulus, or a sector of either.
#pragma once

#include "qzeros/solver/box.hpp"

namespace qzeros {

struct Sector {
  Complex centre;
  double inner = 0;  ///< 0 for a disc.
  double outer = 0;
  /// In radians, anticlockwise. With both 0 it goes all the way round.
  double from = 0;
  double to = 0;

  bool whole() const { return from == 0 && to == 0; }
  /// The least box that holds it.
  Box bounds() const;
};

/// About the distance from z to the edge; negative outside, and then no larger in size than that.
double depth_in(const Sector& sector, Complex z);

}  // namespace qzeros
