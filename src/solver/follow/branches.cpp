// The swarm takes its own steps between two looks at the edge. If a look shows too much change, the
// swarm goes back to the last one.
#include "solver/follow/branches.hpp"

#include <algorithm>

#include "base/number_text.hpp"
#include "solver/follow/edge_watch.hpp"

namespace qzeros {
namespace {

// Of the region's size. A root is taken in within the first distance, and let go beyond the second.
constexpr double kMarginTaken = 0.1;
constexpr double kMarginKept = 0.15;
// Of its distance from the region. A root outside with less clearance would hold up all others.
constexpr double kLeastClearanceOutside = 0.01;
constexpr double kFirstLook = 1e-4;  // Of the range.
constexpr double kMostLookGrowth = 4;
constexpr double kAimedLookStrain = 0.4;
constexpr int kMostLooks = 20'000;

std::string lost_near(Complex z) {
  return "a branch was lost near " + spell(z) +
         ", where it meets a cut, a singularity or roots that cannot be told apart, or moves too "
         "fast";
}

/// False if a root of the region is lost.
bool advance_within(Swarm& swarm, double target, const Scene& scene) {
  while (swarm.now() < target) {
    const bool moved = swarm.step_towards(target);
    bool dropped = false;
    for (const std::size_t i : swarm.followed()) {
      const Knot& root = swarm.tracks()[i].last();
      const double outside = -scene.depth(root.z, root.t);
      if (outside > root.error &&
          ((!moved && i == swarm.culprit()) || outside > kMarginKept * scene.course.length ||
           root.clearance < kLeastClearanceOutside * outside)) {
        swarm.drop(i);
        dropped = true;
      }
    }
    if (!moved && !dropped) return false;
  }
  return true;
}

std::string follow_watched(Swarm& swarm, EdgeWatch& watch, const Scene& scene, double longest_step,
                           double& widest_step) {
  const Stretch& course = scene.course;
  watch.strain_at(swarm);
  std::string doubt = watch.settle(swarm);
  double step = kFirstLook * course.range;
  for (int looks = 0; doubt.empty() && swarm.now() < course.end; ++looks) {
    if (step < course.least_step(swarm.now()) || looks == kMostLooks)
      return "the function changes too fast on the edge near " + spell(watch.worst_place());
    const double from = swarm.now(), count = std::ceil((course.end - from) / step);
    Swarm ahead = swarm;
    if (!advance_within(ahead, count <= 1 ? course.end : from + (course.end - from) / count,
                        scene)) {
      // The root that it ran into may be one that a nearer look takes in.
      step = (ahead.now() - from) / 2;
      if (step > 1e4 * course.least_step(from)) continue;
      return lost_near(ahead.tracks()[ahead.culprit()].last().z);
    }
    const double strain = watch.strain_at(ahead);
    const double room = std::pow(kAimedLookStrain / strain, watch.has_rate() ? 0.5 : 1);
    step = (course.end - from) / count;
    if (strain > 1) {
      step *= std::clamp(room, 0.1, 0.5);
      continue;
    }
    swarm = std::move(ahead);
    widest_step = std::max(widest_step, swarm.now() - from);
    doubt = watch.settle(swarm);
    step =
        std::min(longest_step, step * std::min(room, kMostLookGrowth) / (watch.has_rate() ? 1 : 4));
  }
  return doubt;
}

}  // namespace

Traced trace_region(const MovingValues& f, const Scene& scene, const Region& region,
                    const std::vector<Root>& roots, const WatchRules& rules) {
  Traced traced;
  Swarm swarm(f, scene.course);
  for (const Root& root : roots) {
    double apart = kInfinity;
    for (const Root& other : roots) {
      if (&other != &root) apart = std::min(apart, std::abs(other.z - root.z));
    }
    if (!swarm.add(root.z, root.error, root.order, apart)) {
      traced.doubts.push_back({swarm.now(), lost_near(root.z)});
      return traced;
    }
  }
  EdgeWatch watch(f, region, kMarginTaken * scene.course.length, rules.widest_gap);
  const std::string doubt =
      follow_watched(swarm, watch, scene, rules.longest_step, traced.widest_step);
  if (!doubt.empty()) traced.doubts.push_back({swarm.now(), doubt});
  add_stays_and_events(f, swarm, scene, false, traced);
  return traced;
}

Traced trace_each(const MovingValues& f, const Scene& scene, const std::vector<Root>& roots) {
  Traced traced;
  for (const Root& root : roots) {
    Swarm swarm(f, scene.course);
    if (!swarm.add(root.z, root.error, root.order)) {
      traced.doubts.push_back({swarm.now(), lost_near(root.z)});
      continue;
    }
    for (bool inside = true; inside && swarm.now() < scene.course.end;) {
      const bool moved = swarm.step_towards(scene.course.end);
      const Knot& last = swarm.tracks()[0].last();
      if (!moved) traced.doubts.push_back({last.t, lost_near(last.z)});
      inside = moved && scene.depth(last.z, last.t) > -4 * last.error;
    }
    add_stays_and_events(f, swarm, scene, true, traced);
  }
  return traced;
}

}  // namespace qzeros
