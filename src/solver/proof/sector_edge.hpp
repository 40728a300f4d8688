// The edge of a round region, for the proof of a count. Each side is the image of a real interval
// under an entire function, so f along it is walked as any analytic function is along a segment.
#pragma once

#include <vector>

#include "qzeros/function/ball.hpp"
#include "qzeros/solver/phase.hpp"
#include "qzeros/solver/sector.hpp"

namespace qzeros {

struct SectorSide {
  int side = 0;
  double from = 0, to = 0;  ///< Radii, or angles; those of a whole circle are in units of π.
};

/// One closed loop, or two for an annulus. Each has the region on its left.
std::vector<std::vector<SectorSide>> loops_of(const Sector& sector);

ProvedPath walk_along_sector(const BallFunction& f, const Sector& sector, int side, double from,
                             double to);

}  // namespace qzeros
