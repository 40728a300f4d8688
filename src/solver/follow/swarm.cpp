// A cubic through the last knots says where each root is expected, and four values round that place
// find it. The step is taken if, for every root,
//   1. it is off its expected place by a small part of its clearance at most;
//   2. the logarithm of its slope f' has changed little, and as it did in the step before;
//   3. its distance from each other root has changed by less than half.
// Two roots that swap places change the sign of the slope, so 2 holds off the roots that are not
// followed. A zero with a pole beside it hardly changes the slope of another, and 3 sees to those.
// Steps begin tiny and grow slowly, so they shrink on the way to a close approach, and cannot leap
// over it. They do not depend on the values that the user has asked for.
#include "solver/follow/swarm.hpp"

#include <algorithm>
#include <utility>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr double kFirstSwarmStep = 1e-7;  // Of the range: it has no velocity to go by.
constexpr double kMostSwarmGrowth = 2.5;
constexpr double kAimedMiss = 0.25;  // Of the most that is allowed.
constexpr double kMostLogSlopeChange = 1.2;
constexpr double kMostLogSlopeBend = 0.3;
constexpr double kMostPairChange = 0.5;
constexpr double kMostMoveInLength = 0.125;  // So that a grid of few points resolves a step.
constexpr double kMostClearanceLoss = 3;
constexpr int kMostSwarmAttempts = 60'000;
constexpr double kFirstClearanceInErrors = 1e5;  // Noise would hide the curvature on less.

}  // namespace

Swarm::Swarm(const MovingValues& f, const Stretch& course)
    : f_(&f),
      course_(course),
      now_(course.begin),
      step_(std::max(kFirstSwarmStep * course.range, 8 * course.least_step(course.begin))) {}

std::vector<std::size_t> Swarm::followed() const {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    if (tracks_[i].followed) places.push_back(i);
  }
  return places;
}

double Swarm::widest_clearance(Complex z) const {
  return course_.length > 0 ? course_.length : 1 + std::abs(z);
}

// The function's scale is unknown, and on too wide a circle its values say nothing. So the circles
// grow, or shrink, until they agree with the clearance that they show.
bool Swarm::add(Complex z, double error, int order, double apart) {
  double most = std::min(widest_clearance(z), apart);
  for (const std::size_t i : followed()) most = std::min(most, std::abs(tracks_[i].last().z - z));
  double size = std::min(most, std::max({kFirstClearanceInErrors * error, 1e-4 * std::abs(z),
                                         1e-3 * course_.length, 1e-100}));
  std::optional<Knot> found;
  for (bool shrunk = false; size > 4 * error;) {
    const auto seen = look_round(*f_, now_, z, kLookInClearance * size, order, 4);
    if (!seen || seen->clearance < size / 2 || std::abs(seen->z - z) > 4 * error + 1e-3 * size) {
      if (found) break;
      size /= 4;
      shrunk = true;
      continue;
    }
    found = seen;
    found->clearance = std::min({seen->clearance, most, 2 * size});
    if (shrunk || std::min(seen->clearance, most) <= 2 * size) break;
    size = std::min({seen->clearance, most, 32 * size});
    if (size < 1e-300) break;
  }
  if (!found) return false;
  tracks_.push_back({order, error, {}, true, {*found}});
  return true;
}

Swarm::Attempt Swarm::try_step(double t) {
  const double step = t - now_;
  std::vector<std::size_t> places = followed();
  // The root that held up the last step is the likeliest to end this one, before others cost
  // values.
  if (const auto first = std::ranges::find(places, culprit_); first != places.end())
    std::iter_swap(places.begin(), first);
  Attempt attempt;
  const auto judge = [&](std::size_t track, double strain, double aim, double power) {
    const double room = std::isnan(strain) ? 0 : std::pow(aim / strain, 1 / power);
    if (room < attempt.room) std::tie(attempt.room, culprit_) = std::pair(room, track);
    attempt.taken = attempt.taken && strain <= 1;
  };
  std::vector<Knot> next;
  for (const std::size_t i : places) {
    const Track& track = tracks_[i];
    const Knot& last = track.last();
    const auto [expected, support] = track.expected_at(t);
    const double radius = kLookInClearance * last.clearance;
    auto seen = look_round(*f_, t, expected, radius, track.order, 4);
    if (!seen || seen->clearance < last.clearance / kMostClearanceLoss) {
      culprit_ = i;
      return {false, 0.25};
    }
    seen->miss = std::abs(seen->z - expected);
    seen->clearance = std::min({seen->clearance, 2 * last.clearance, widest_clearance(seen->z)});
    const double allowed = kLookInClearance * std::min(last.clearance, seen->clearance) /
                           std::min(2, std::abs(track.order));
    judge(i, seen->miss / allowed, kAimedMiss, support);
    const Complex change = least_turn(seen->log_slope - last.log_slope);
    seen->log_slope = last.log_slope + change;
    judge(i, std::abs(change) / kMostLogSlopeChange, 0.7, 1);
    if (track.knots.size() > 1 && !last.after_jump) {
      const Knot& before = track.knots[track.knots.size() - 2];
      const double ratio = step / (last.t - before.t);
      if (ratio < 2 * kMostSwarmGrowth)
        judge(i, std::abs(change - ratio * (last.log_slope - before.log_slope)) / kMostLogSlopeBend,
              0.4, 2);
    }
    if (course_.length > 0)
      judge(i, std::abs(seen->z - last.z) / (kMostMoveInLength * course_.length), 0.7, 1);
    if (!attempt.taken) return attempt;
    next.push_back(*seen);
  }
  for (std::size_t i = 0; i < next.size(); ++i) {
    double worst = 0, nearest = kInfinity;  // Both are squares.
    for (std::size_t j = 0; j < next.size(); ++j) {
      if (j == i) continue;
      const Complex was = tracks_[places[i]].last().z - tracks_[places[j]].last().z;
      const Complex is = next[i].z - next[j].z;
      nearest = std::min(nearest, std::norm(is));
      worst = std::max(worst, std::norm(is - was) / std::min(std::norm(is), std::norm(was)));
    }
    judge(places[i], std::sqrt(worst) / kMostPairChange, 0.7, 1);
    next[i].clearance = std::min(next[i].clearance, std::sqrt(nearest));
  }
  if (!attempt.taken) return attempt;
  for (std::size_t i = 0; i < next.size(); ++i) tracks_[places[i]].knots.push_back(next[i]);
  now_ = t;
  return attempt;
}

bool Swarm::step_towards(double target) {
  if (followed().empty()) {
    now_ = target;
    return true;
  }
  while (++attempts_ < kMostSwarmAttempts) {
    throw_if_stopped();
    if (step_ < course_.least_step(now_)) {
      if (pass_meetings()) return true;
      step_ = 8 * course_.least_step(now_);  // For the others, if the culprit is dropped.
      return false;
    }
    // Equal steps to the target, since a very short last one would be of no use to the next.
    const double count = std::ceil((target - now_) / step_);
    const double step = (target - now_) / count;
    const Attempt attempt = try_step(count <= 1 ? target : now_ + step);
    if (attempt.taken) {
      step_ =
          std::min(step * attempt.room, std::max(step * kMostSwarmGrowth, count <= 1 ? step_ : 0));
      return true;
    }
    step_ = step * std::clamp(attempt.room, 0.1, 0.5);
  }
  return false;
}

}  // namespace qzeros
