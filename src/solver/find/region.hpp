// A box, or a round region within it.
#pragma once

#include <optional>

#include "qzeros/solver/finder.hpp"
#include "qzeros/solver/sector.hpp"

namespace qzeros {

/// Adds a part, joined with those that touch it and have its obstacle.
void add_joined(Unresolved part, std::vector<Unresolved>& parts);

struct Region {
  Box box;
  std::optional<Sector> sector = {};

  double depth(Complex z) const { return sector ? depth_in(*sector, z) : depth_in(box, z); }
  /// Whether the closed region holds a point with this error.
  bool reaches(Complex z, double error) const { return depth(z) >= -(error + rounding(z)); }
  /// False only if the two are surely apart.
  bool may_meet(const Box& other) const { return reaches(other.centre(), other.half_diagonal()); }
  /// Bounds the error of `depth`.
  double rounding(Complex z) const {
    if (!sector) return kEpsilon * std::abs(z);
    return 4 * kEpsilon *
           (std::abs(z) +
            std::abs(z - sector->centre) * (1 + std::abs(sector->from) + std::abs(sector->to)));
  }
};

}  // namespace qzeros
