// One root of a MovingFunction at many real values of its parameter.
#pragma once

#include <vector>

#include "qzeros/solver/finder.hpp"
#include "solver/follow/moving_function.hpp"

namespace qzeros {

struct FollowedRoot {
  enum class Fate {
    kArrived,
    kMeets,  ///< At this very value it meets another root; `z` is within `error` of that point.
    kLost,   ///< Near `z`, at `lost_at`.
  };
  Fate fate = Fate::kLost;
  Complex z;
  double error = kNaN;
  int order = 0;  ///< Its multiplicity there; 0 where only a search can tell.
  // Values of the parameter on the way here; NaN where there is none.
  double lost_at = kNaN;
  double first_unproved = kNaN;
  double first_crossing = kNaN;
  /// Tubes join the start to a root that is within `error` of `z`, over real values all the way.
  bool proved = false;
  bool crowded = false;  ///< Another root may lie within `error` too, as doubles are too coarse.
  Derivative derivative = {};  ///< Only where the way there has measured it.
};

/// From the simple root near z at the value `first` to each of the values, which are decimals. The
/// steps do not depend on how many values lie on the way. Two paths that meet within 10^-digits of
/// the parameter are taken to cross.
std::vector<FollowedRoot> follow_root(const MovingFunction& f, const std::string& first, Complex z,
                                      double error, const std::vector<std::string>& values,
                                      int digits);

}  // namespace qzeros
