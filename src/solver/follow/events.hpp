// From the tracks of a swarm to the stays of its roots in a region, and the events on them.
#pragma once

#include "solver/follow/swarm.hpp"
#include "solver/follow/traced.hpp"

namespace qzeros {

/// A smooth function of a root's place, with a slope of about 1, whose sign is of interest.
using LevelOf = std::function<double(Complex z, double t)>;

struct Scene {
  Stretch course;
  LevelOf depth;  ///< Negative outside the region.
  std::vector<LevelOf> lines;
  std::vector<double> stops;   ///< In rising order.
  bool measure_stops = false;  ///< To the accuracy of the function; else they take no values.
};

/// Adds to `traced`. With `first_stays`, a root that has left the region is of no more interest.
void add_stays_and_events(const MovingValues& f, const Swarm& swarm, const Scene& scene,
                          bool first_stays, Traced& traced);

}  // namespace qzeros
