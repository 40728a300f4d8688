// The search by values, run in this thread, and functions whose roots are planted.
#pragma once

#include "solver/values/value_search.hpp"

namespace qzeros::test {

struct ByValues {
  CellFindings found;
  std::int64_t values = 0;
  double farthest = 0;  ///< Of the points outside the region.
};

inline ByValues by_values(const std::function<Complex(Complex)>& f, const Region& region,
                          const ValueSearchOptions& options = {}) {
  ValueSearch search(region, options);
  double farthest = 0;
  for (auto round = search.next_round(); !round.empty(); round = search.next_round()) {
    for (const WantedPoint& point : round) {
      search.give(point.z, {Scaled::of(f(point.z))});
      farthest = std::max(farthest, -region.depth(point.z));
    }
  }
  return {search.findings(), search.evaluations(), farthest};
}

}  // namespace qzeros::test
