// The knots and the curve between them are only so good, and a root may graze a line between two.
// So wherever the curve comes within its error of the level 0, the root is measured. Each least
// distance among those probes is then narrowed until it is clear on which side it lies.
#include "solver/follow/level_changes.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace qzeros {
namespace {

constexpr int kGridInStep = 12;
constexpr double kLevelInErrors = 3;
constexpr int kMostNarrowings = 80;
constexpr double kFlatGrowth = 5;      // Of a level, over four times the way.
constexpr double kFlatInSlacks = 100;  // A straight level has about 10.

struct LevelProbe {
  double t = 0;
  Complex z;
  double level = 0;
  double slack = 0;  ///< A level within this of 0 has no sign.
  bool measured = false;

  int side() const { return level > slack ? 1 : level < -slack ? -1 : 0; }
};

class LevelScan {
 public:
  LevelScan(const MovingValues& f, const Track& track, const LevelOf& level)
      : f_(f), track_(track), level_(level) {}

  std::vector<LevelProbe> probes() {
    const std::vector<Knot>& knots = track_.knots;
    if (knots.size() == 1) keep(knots[0].t);
    for (std::size_t i = 1; i < knots.size(); ++i) scan_step(knots[i - 1], knots[i]);
    for (const Knot& knot : knots)
      kept_.try_emplace(knot.t, LevelProbe{knot.t, knot.z, level_(knot.z, knot.t)});
    const std::vector<LevelProbe> coarse = listed();
    for (std::size_t i = 1; i + 1 < coarse.size(); ++i) {
      if (coarse[i].measured) narrow_dip(coarse[i - 1], coarse[i], coarse[i + 1]);
    }
    return listed();
  }

  /// Between a probe that is clearly on its side, and one that is not on that side.
  LevelChange locate(LevelProbe clear, LevelProbe other, bool closed) const {
    const double sign = clear.side();
    const auto excess = [&](const LevelProbe& x) { return sign * x.level - x.slack; };
    const LevelProbe first = clear;
    std::vector<LevelProbe> tried{clear, other};
    std::array weights{1.0, 1.0};  // Those of the Illinois rule.
    for (int i = 0, last = -1; i < kMostNarrowings; ++i) {
      const double drop = excess(clear) - excess(other);
      const double slack = std::max(clear.slack, other.slack);
      if (drop <= 4 * slack) break;
      const double aim =
          weights[0] * excess(clear) / (weights[0] * excess(clear) - weights[1] * excess(other));
      // Along an edge the level is flat, and tells nothing of where the root leaves that.
      const double part = other.side() == 0 && i % 2 == 1 && i > 4
                              ? 0.5
                              : std::clamp(aim, slack / drop, 1 - slack / drop);
      const double t = std::lerp(clear.t, other.t, part);
      if (t == clear.t || t == other.t) {
        if (std::abs(clear.t - other.t) <= 8 * kEpsilon * std::abs(t)) break;
        tried.push_back(probe(t + std::copysign(4 * kEpsilon * t, clear.t + other.t - 2 * t)));
      } else {
        tried.push_back(probe(t));
      }
      const int end = excess(tried.back()) > 0 ? 0 : 1;
      (end == 0 ? clear : other) = tried.back();
      weights[end] = 1;
      if (end == std::exchange(last, end)) weights[1 - end] /= 2;
    }
    LevelChange change{(clear.t + other.t) / 2, std::abs(clear.t - other.t),
                       (clear.z + other.z) / 2.0};
    // The nearest probe that is well off the line gives the rates.
    const double slack = std::max(clear.slack, other.slack);
    LevelProbe guide = first;
    for (const LevelProbe& x : tried) {
      if (std::abs(x.level) > 16 * slack && std::abs(x.t - change.t) < std::abs(guide.t - change.t))
        guide = x;
    }
    if (std::abs(guide.level) > 16 * slack && std::abs(clear.level) < 8 * slack) {
      const double part = clear.level / (clear.level - guide.level);
      change.t = std::lerp(clear.t, guide.t, part);
      change.z = clear.z + part * (guide.z - clear.z);
    }
    const double shift = std::min(4 * slack / std::abs(guide.level), 4.0);
    change.t_error += shift * std::abs(guide.t - change.t) + 4 * kEpsilon * std::abs(change.t);
    widen(change, other.t - first.t, closed);
    change.z_error =
        slack + std::abs(guide.z - change.z) * change.t_error / std::abs(guide.t - change.t);
    return change;
  }

  /// A change that is far flatter than its surroundings may be one of several. If so, this adds
  /// probes on both sides of it.
  bool surround_if_flat(const LevelChange& change, const LevelProbe& before,
                        const LevelProbe& after) {
    const double rate = std::abs(after.level - before.level) / (after.t - before.t);
    if (!(rate * change.t_error > kFlatInSlacks * std::max(before.slack, after.slack)))
      return false;
    for (int i = 0; i < kMostNarrowings; ++i) {
      const double way = change.t_error * std::pow(1.5, i);
      if (change.t - way > before.t) keep(change.t - way);
      if (change.t + way < after.t) keep(change.t + way);
    }
    return true;
  }

  std::vector<LevelProbe> listed() const {
    std::vector<LevelProbe> all;
    all.reserve(kept_.size());
    for (const auto& [t, one] : kept_) all.push_back(one);
    return all;
  }

 private:
  /// The error from a straight line is too small where the level is flat, as t³ is, or noisy. So it
  /// grows until the level has a sign on the far side too. That side lies in `direction`.
  void widen(LevelChange& change, double direction, bool closed) const {
    const double step = std::copysign(change.t_error, direction);
    const auto place = [&](double steps) {
      return std::clamp(change.t + steps * step, track_.knots.front().t, track_.last().t);
    };
    for (double steps = 1; step != 0; steps *= 2) {
      if (probe(place(steps)).side() != 0) {
        change.t_error *= steps;
        return;
      }
      // A root that runs along the edge, and leaves at a corner, is not flat.
      if (closed && steps == 1 &&
          !(std::abs(probe(place(-16)).level) > kFlatGrowth * std::abs(probe(place(-4)).level)))
        return;
      if (place(steps) != change.t + steps * step) break;
    }
    change.unsure = true;
  }

  LevelProbe probe(double t) const {
    const Knot knot = track_.measured(f_, t);
    return {t, knot.z, level_(knot.z, t),
            kLevelInErrors * knot.error + 8 * kEpsilon * (knot.clearance + std::abs(knot.z)), true};
  }
  const LevelProbe& keep(double t) {
    const auto known = kept_.find(t);
    return known != kept_.end() ? known->second : kept_[t] = probe(t);
  }

  void scan_step(const Knot& from, const Knot& to) {
    std::array<double, kGridInStep + 1> times{}, levels{};
    double error = 0, least = kInfinity, change = 0;
    for (int i = 0; i <= kGridInStep; ++i) {
      times[i] = std::lerp(from.t, to.t, static_cast<double>(i) / kGridInStep);
      const Knot knot = track_.interpolated(times[i]);
      levels[i] = level_(knot.z, times[i]);
      error = std::max(error, knot.error);
      least = std::min(least, std::abs(levels[i]));
      if (i > 0) change = std::max(change, std::abs(levels[i] - levels[i - 1]));
    }
    if (least > 2 * error + change) return;
    keep(from.t);
    keep(to.t);
    if (to.met) return;
    keep(times[kGridInStep / 2]);
    for (int i = 1; i < kGridInStep; ++i) {
      if ((levels[i] - levels[i - 1]) * (levels[i + 1] - levels[i]) < 0) keep(times[i]);
    }
    // So that a dip just before the end has a probe on each side.
    if (&to == &track_.last()) keep(std::lerp(from.t, to.t, 0.999));
  }

  void narrow_dip(LevelProbe left, LevelProbe middle, LevelProbe right) {
    const double sign = middle.side() != 0 ? middle.side()
                        : left.side() != 0 ? left.side()
                                           : right.side();
    if (sign == 0 || sign * middle.level > std::min(sign * left.level, sign * right.level)) return;
    for (int i = 0; i < kMostNarrowings && middle.side() != -sign; ++i) {
      // A convex level cannot fall by more than this within the bracket.
      const double ratio = (right.t - middle.t) / (middle.t - left.t);
      const double fall = std::max(sign * (left.level - middle.level) * ratio,
                                   sign * (right.level - middle.level) / ratio);
      if (sign * middle.level - 2 * fall > middle.slack || !(fall > middle.slack)) return;
      const double t = std::lerp(middle.t, ratio > 1 ? right.t : left.t, 0.382);
      if (kept_.contains(t) || track_.interpolated(t).met) return;
      const LevelProbe next = keep(t);
      if (sign * next.level < sign * middle.level) {
        (ratio > 1 ? left : right) = std::exchange(middle, next);
      } else {
        (ratio > 1 ? right : left) = next;
      }
    }
  }

  const MovingValues& f_;
  const Track& track_;
  const LevelOf& level_;
  std::map<double, LevelProbe> kept_;
};

/// Unless it is `last`, this may add probes to the scan, and then looks again.
LevelChanges changes_among(const std::vector<LevelProbe>& probes, LevelScan& scan,
                           const Swarm& swarm, std::size_t track, bool closed, bool last) {
  bool again = false;
  const auto side_of = [&](const LevelProbe& x) { return closed && x.side() == 0 ? 1 : x.side(); };
  int side = side_of(probes[0]);
  LevelChanges found{side < 0, {}};
  for (std::size_t i = 1; i < probes.size(); ++i) {
    const int now = side_of(probes[i]);
    if (now == 0 || now == side || std::exchange(side, now) == 0) continue;
    const LevelProbe &before = probes[i - 1], &after = probes[i];
    const auto meeting = std::ranges::find_if(swarm.meetings(), [&](const Meeting& x) {
      return x.from <= before.t && after.t <= x.to && std::ranges::count(x.tracks, track) > 0;
    });
    LevelChange change;
    if (meeting != swarm.meetings().end()) {
      change = {meeting->t, std::max(meeting->to - meeting->from, meeting->t_error), meeting->z,
                meeting->z_error + meeting->gap};
    } else {
      change = closed && now > 0 ? scan.locate(before, after, closed)
                                 : scan.locate(after, before, closed);
      again = (!last && scan.surround_if_flat(change, before, after)) || again;
    }
    change.rises = now > 0;
    found.changes.push_back(change);
  }
  return again ? changes_among(scan.listed(), scan, swarm, track, closed, true) : found;
}

}  // namespace

LevelChanges level_changes(const MovingValues& f, const Swarm& swarm, std::size_t track,
                           const LevelOf& level, bool closed) {
  LevelScan scan(f, swarm.tracks()[track], level);
  return changes_among(scan.probes(), scan, swarm, track, closed, false);
}

}  // namespace qzeros
