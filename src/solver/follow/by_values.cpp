#include "solver/follow/by_values.hpp"

#include <algorithm>

#include "solver/find/derivative.hpp"
#include "solver/follow/swarm.hpp"

namespace qzeros {

std::vector<FollowedRoot> follow_by_values(const MovingValues& f, double first, const Root& root,
                                           const std::vector<double>& values) {
  FollowedRoot start{FollowedRoot::Fate::kArrived, root.z, root.error, root.order};
  start.derivative = root.derivative;
  std::vector<FollowedRoot> results(values.size(), start);
  for (const double sign : {1, -1}) {
    double end = sign * first;
    for (const double value : values) end = std::max(end, sign * value);
    if (end == sign * first) continue;
    const MovingValues along = [&](const auto& points, double t) { return f(points, sign * t); };
    Swarm swarm(along, {sign * first, end, end - sign * first});
    const bool begun = swarm.add(root.z, root.error, root.order);
    for (bool going = begun; going && swarm.now() < end;) going = swarm.step_towards(end);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (sign * values[i] <= sign * first) continue;
      FollowedRoot& result =
          results[i] = {FollowedRoot::Fate::kLost, begun ? swarm.tracks()[0].last().z : root.z};
      result.lost_at = sign * swarm.now();
      result.first_unproved = first;
      if (sign * values[i] > swarm.now()) continue;
      const Knot knot = swarm.tracks()[0].measured(along, sign * values[i]);
      result.fate = FollowedRoot::Fate::kArrived;
      std::tie(result.z, result.error, result.order) = std::tie(knot.z, knot.error, root.order);
      if (std::abs(root.order) == 1)
        result.derivative = derivative_of(std::polar(1.0, knot.log_slope.imag()),
                                          knot.log_slope.real(), knot.slope_error);
    }
  }
  return results;
}

}  // namespace qzeros
