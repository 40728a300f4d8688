// The search by values, run in this thread, and functions whose roots are planted.
#pragma once

#include "solver/values/value_search.hpp"

namespace qzeros::test {

using PlainFunction = std::function<Complex(Complex)>;

/// `seen` gets each point.
template <class Value>
Value run_on(
    const PlainFunction& f, Steps<Value> steps, ValueTable& table,
    const std::function<void(Complex)>& seen = [](Complex) {}) {
  return run_to_end(std::move(steps), table, [&](const std::vector<WantedPoint>& points) {
    std::vector<PointData> data;
    for (const WantedPoint& point : points) {
      data.push_back({Scaled::of(f(point.z))});
      seen(point.z);
    }
    return data;
  });
}

struct ByValues {
  ValueFindings found;
  std::int64_t values = 0;
  double farthest = 0;  ///< Of the points outside the region.
};

inline ByValues by_values(const PlainFunction& f, const Region& region,
                          const ValueSearchOptions& options = {}) {
  ValueTable table = table_for(options);
  ByValues result;
  result.found = run_on(f, search_by_values(table, region, options), table, [&](Complex z) {
    result.farthest = std::max(result.farthest, -region.depth(z));
    ++result.values;
  });
  return result;
}

}  // namespace qzeros::test
