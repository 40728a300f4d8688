// The roots of a region over a range of the parameter.
#pragma once

#include "solver/find/region.hpp"
#include "solver/follow/events.hpp"

namespace qzeros {

struct WatchRules {
  double longest_step = 0;  ///< Between two looks at the edge.
  double widest_gap = 0;    ///< Between two samples on it; 0 to choose it.
};

/// `roots` are all that the region holds at first. Those that enter later are found on the way.
Traced trace_region(const MovingValues& f, const Scene& scene, const Region& region,
                    const std::vector<Root>& roots, const WatchRules& rules);

/// Each root by itself, until it leaves the region. Nothing else is seen.
Traced trace_each(const MovingValues& f, const Scene& scene, const std::vector<Root>& roots);

}  // namespace qzeros
