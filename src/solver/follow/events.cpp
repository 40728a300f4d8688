#include "solver/follow/events.hpp"

#include <algorithm>
#include <array>

#include "qzeros/function/errors.hpp"
#include "solver/find/derivative.hpp"
#include "solver/follow/level_changes.hpp"

namespace qzeros {
namespace {

// A least distance is an event if it is below this part of the region's size, and if the distance
// grows by the factor √2 within this part of the sweep.
constexpr double kNearInLength = 0.1;
constexpr double kNearInRange = 0.25;
constexpr double kLeastWidthInRoundings = 1e3;  // Of t, for differences.
constexpr int kMostSections = 80;
constexpr double kDrawnGap = 0.01;  // Of the region and of the sweep, between points of a curve.

struct StayBounds {
  LevelChange begin, end;
  std::int64_t stay = 0;
};

/// Two roots at one value of the parameter.
struct KnotPair {
  Knot x, y;

  double gap() const { return std::abs(x.z - y.z); }
  double error() const { return x.error + y.error; }
  Complex centre() const { return (x.z + y.z) / 2.0; }
  bool is_below(const KnotPair& other) const {
    return gap() + error() < other.gap() - other.error();
  }
};

class EventFinder {
 public:
  EventFinder(const MovingValues& f, const Swarm& swarm, const Scene& scene, Traced& traced)
      : f_(f),
        swarm_(swarm),
        tracks_(swarm.tracks()),
        scene_(scene),
        traced_(traced),
        bounds_(tracks_.size()) {}

  void add_stays(std::size_t place, bool only_first) {
    const Track& track = tracks_[place];
    const auto end_at = [](const Knot& knot) { return LevelChange{knot.t, 0, knot.z, knot.error}; };
    const LevelChanges edge = level_changes(f_, swarm_, place, scene_.depth, true);
    std::vector<LevelChange> ends = edge.changes;
    if (!edge.begins_negative) ends.insert(ends.begin(), end_at(track.knots.front()));
    if (ends.size() % 2 == 1) ends.push_back(end_at(track.last()));
    for (std::size_t i = 0; i < ends.size() && (i == 0 || !only_first); i += 2) {
      const StayBounds& bounds =
          bounds_[place].emplace_back(StayBounds{ends[i], ends[i + 1], std::ssize(traced_.stays)});
      traced_.stays.push_back({track.order, curve(place, bounds), passages(track, bounds)});
      if (i > 0 || edge.begins_negative) add(EventKind::kEnter, bounds.begin, bounds.stay);
      if (i + (edge.begins_negative ? 1 : 0) < edge.changes.size())
        add(EventKind::kLeave, bounds.end, bounds.stay);
    }
    for (const LevelOf& line : bounds_[place].empty() ? std::vector<LevelOf>{} : scene_.lines) {
      for (const LevelChange& change : level_changes(f_, swarm_, place, line, false).changes) {
        if (const auto stay = stay_at(place, change.t, change.t_error); stay != BranchEvent::kNone)
          add(EventKind::kCross, change, stay);
      }
    }
  }

  void add_meeting(const Meeting& meeting) {
    std::vector<std::int64_t> stays;
    for (const std::size_t track : meeting.tracks) {
      if (const auto stay = stay_at(track, meeting.t, meeting.t_error); stay != BranchEvent::kNone)
        stays.push_back(stay);
    }
    for (std::size_t i = 1; i < stays.size(); ++i) {
      traced_.events.push_back({EventKind::kMeet, meeting.t,
                                meeting.t_error + 4 * kEpsilon * std::abs(meeting.t), meeting.z,
                                meeting.z_error, stays[0], stays[i], meeting.gap});
    }
  }

  /// All followed roots have their knots at the same t.
  void add_approaches(std::size_t i, std::size_t j) {
    if (bounds_[i].empty() || bounds_[j].empty()) return;
    const Track &one = tracks_[i], &other = tracks_[j];
    const double from = std::max(one.knots[0].t, other.knots[0].t),
                 to = std::min(one.last().t, other.last().t);
    std::vector<std::pair<double, double>> gaps;
    auto partner = std::ranges::lower_bound(other.knots, from, {}, &Knot::t);
    for (const Knot& knot : one.knots) {
      if (knot.t < from || knot.t > to) continue;
      // A least distance beside a meeting of the two is that meeting.
      if (knot.met && partner->met) gaps.emplace_back(knot.t, kNaN);
      gaps.emplace_back(knot.t, std::abs(knot.z - partner++->z));
    }
    if (gaps.size() < 2) return;
    const double late = std::lerp(gaps[gaps.size() - 2].first, to, 0.99);
    gaps.insert(gaps.end() - 1,
                {late, std::abs(one.interpolated(late).z - other.interpolated(late).z)});
    for (std::size_t k = 1; k + 1 < gaps.size(); ++k) {
      const double gap = gaps[k].second;
      if (gap < gaps[k - 1].second && gap <= gaps[k + 1].second &&
          gap < 2 * kNearInLength * scene_.course.length)
        add_approach(i, j, {gaps[k - 1], gaps[k], gaps[k + 1]}, from, to);
    }
  }

 private:
  void add(EventKind kind, const LevelChange& at, std::int64_t stay) {
    traced_.events.push_back({kind, at.t, at.t_error, at.z, at.z_error, stay});
    if (at.unsure)
      traced_.doubts.push_back(
          {at.t,
           "a root stays within its error of the edge or a line for so long that its "
           "event has no sure place"});
  }

  std::int64_t stay_at(std::size_t track, double t, double error) const {
    for (const StayBounds& x : bounds_[track]) {
      if (x.begin.t - error <= t && t <= x.end.t + error) return x.stay;
    }
    return BranchEvent::kNone;
  }

  /// Newton's steps to the least square of the distance, with differences over five points.
  void add_approach(std::size_t i, std::size_t j,
                    const std::array<std::pair<double, double>, 3>& rough, double from, double to) {
    const auto rate = [&](int k) {
      return (std::pow(rough[k + 1].second, 2) - std::pow(rough[k].second, 2)) /
             (rough[k + 1].first - rough[k].first);
    };
    const double longest = kNearInRange * scene_.course.range;
    double t = rough[1].first;
    double time =
        rough[1].second / std::sqrt((rate(1) - rate(0)) / (rough[2].first - rough[0].first));
    if (!(time < 2 * longest) || stay_at(i, t, time) == BranchEvent::kNone ||
        stay_at(j, t, time) == BranchEvent::kNone)
      return;
    for (int round = 0; round < 12; ++round) {
      const Knot x = tracks_[i].measured(f_, t), y = tracks_[j].measured(f_, t);
      const double gap = std::abs(x.z - y.z), noise = 2 * gap * (x.error + y.error);
      const double width = std::min(
          time * std::clamp(std::cbrt(noise) / std::cbrt(gap * gap), 1e-5, 0.1), (to - from) / 4);
      if (width < kLeastWidthInRoundings * kEpsilon * std::abs(t)) break;
      const double middle = std::clamp(t, from + 2 * width, to - 2 * width);
      std::array<double, 5> q{};
      std::array<Complex, 5> centres{};
      for (int k = 0; k < 5; ++k) {
        const double at = middle + (k - 2) * width;
        const Complex u = at == t ? x.z : tracks_[i].measured(f_, at).z,
                      v = at == t ? y.z : tracks_[j].measured(f_, at).z;
        std::tie(q[k], centres[k]) = std::pair(std::norm(u - v), (u + v) / 2.0);
      }
      const double slope = (8 * (q[3] - q[1]) - (q[4] - q[0])) / 12,
                   bend = (q[4] + q[0] - 2 * q[2]) / 4;
      if (!(bend > 8 * noise)) break;
      time = width * std::sqrt(2 * q[2] / bend);
      const double step = middle - width * slope / bend - t;
      const double error = width * (std::abs(slope - (q[3] - q[1]) / 2) + 2 * noise) / bend +
                           8 * kEpsilon * std::abs(t);
      if (std::abs(step) > error && round < 11) {
        t = std::clamp(t + step, rough[0].first, rough[2].first);
        continue;
      }
      if (!(std::abs(step) <= error && std::abs(step) < time / 8)) break;
      const double t_error = error + std::abs(step);
      if (time < longest)
        add_near(i, j, {x, y}, t_error, std::abs(centres[3] - centres[1]) * t_error / width);
      return;
    }
    add_approach_by_sections(i, j, {rough[0].first, rough[1].first, rough[2].first});
  }

  /// Golden sections, for a least distance that is too sharp or too noisy for differences. They go
  /// on while both ends are clearly further apart than the middle.
  void add_approach_by_sections(std::size_t i, std::size_t j, const std::array<double, 3>& times) {
    const auto pair_at = [&](double t) {
      return KnotPair{tracks_[i].measured(f_, t), tracks_[j].measured(f_, t)};
    };
    KnotPair left = pair_at(times[0]), middle = pair_at(times[1]), right = pair_at(times[2]);
    const double width = times[2] - times[0], longest = kNearInRange * scene_.course.range;
    const double rise = std::max(left.gap(), right.gap()) / middle.gap() - 1;
    if (!middle.is_below(left) || !middle.is_below(right) ||
        !(width < 2 * longest * std::sqrt(2 * rise)))
      return;
    double from = times[0], to = times[2];
    for (int round = 0; round < kMostSections; ++round) {
      const bool later = right.x.t - middle.x.t > middle.x.t - left.x.t;
      KnotPair next = pair_at(std::lerp(middle.x.t, (later ? right : left).x.t, 0.382));
      const bool lower = next.gap() < middle.gap();
      if (lower) std::swap(middle, next);
      if (!middle.is_below(next)) break;
      (later != lower ? right : left) = next;
      (later != lower ? to : from) = next.x.t;
    }
    add_near(
        i, j, middle, to - from + 8 * kEpsilon * std::abs(to),
        std::abs(right.centre() - middle.centre()) + std::abs(left.centre() - middle.centre()));
  }

  void add_near(std::size_t i, std::size_t j, const KnotPair& at, double t_error, double drift) {
    const double t = at.x.t;
    const std::int64_t one = stay_at(i, t, t_error), other = stay_at(j, t, t_error);
    if (at.gap() < kNearInLength * scene_.course.length && one != BranchEvent::kNone &&
        other != BranchEvent::kNone) {
      traced_.events.push_back(
          {EventKind::kNear, t, t_error, at.centre(), at.error() + drift, one, other, at.gap()});
    }
  }

  std::vector<CurvePoint> curve(std::size_t place, const StayBounds& bounds) const {
    const Track& track = tracks_[place];
    std::vector<CurvePoint> points{{bounds.begin.t, bounds.begin.z, bounds.begin.z_error}};
    for (std::size_t i = 1; i < track.knots.size(); ++i) {
      for (const Meeting& meeting : swarm_.meetings()) {
        if (meeting.to == track.knots[i].t && meeting.t > points.back().t &&
            meeting.t < bounds.end.t && std::ranges::count(meeting.tracks, place) > 0)
          points.push_back({meeting.t, meeting.z, meeting.z_error + meeting.gap});
      }
      constexpr int kParts = 8;
      for (int k = 1; k <= kParts; ++k) {
        const Knot knot = track.interpolated(
            std::lerp(track.knots[i - 1].t, track.knots[i].t, static_cast<double>(k) / kParts));
        if (knot.t <= points.back().t || knot.t >= bounds.end.t) continue;
        const double move = std::abs(knot.z - points.back().z);
        // Round a close approach the points come closer, so that the drawn lines keep apart.
        const double gap = kDrawnGap * scene_.course.length;
        const bool crowded = tracks_.size() > 1 && move > std::max(knot.clearance / 4, gap / 8);
        if (move > gap || crowded || knot.t - points.back().t > kDrawnGap * scene_.course.range)
          points.push_back({knot.t, knot.z, knot.error});
      }
    }
    if (bounds.end.t > bounds.begin.t)
      points.push_back({bounds.end.t, bounds.end.z, bounds.end.z_error});
    return points;
  }

  std::vector<Passage> passages(const Track& track, const StayBounds& bounds) const {
    std::vector<Passage> all;
    const auto near = [](double t, const LevelChange& end) {
      return end.t_error > 0 && std::abs(t - end.t) <= 2 * end.t_error;
    };
    for (const double t : scene_.stops) {
      const bool at_end = near(t, bounds.begin) || near(t, bounds.end);
      if ((!at_end && (t < bounds.begin.t || t > bounds.end.t)) || t < track.knots[0].t ||
          t > track.last().t)
        continue;
      const Knot knot = scene_.measure_stops ? track.measured(f_, t) : track.interpolated(t);
      Passage& passage = all.emplace_back(
          Passage{t, knot.z, knot.error, knot.met ? knot.error : kLookInClearance * knot.clearance,
                  knot.met, at_end});
      if (!scene_.measure_stops) continue;
      passage.on_edge = at_end || scene_.depth(knot.z, t) <= knot.error;
      if (std::abs(track.order) == 1 && !knot.met)
        passage.derivative = derivative_of(std::polar(1.0, knot.log_slope.imag()),
                                           knot.log_slope.real(), knot.slope_error);
    }
    return all;
  }

  const MovingValues& f_;
  const Swarm& swarm_;
  const std::vector<Track>& tracks_;
  const Scene& scene_;
  Traced& traced_;
  std::vector<std::vector<StayBounds>> bounds_;  ///< For each track.
};

}  // namespace

void add_stays_and_events(const MovingValues& f, const Swarm& swarm, const Scene& scene,
                          bool first_stays, Traced& traced) {
  EventFinder finder(f, swarm, scene, traced);
  for (std::size_t i = 0; i < swarm.tracks().size(); ++i) {
    throw_if_stopped();
    finder.add_stays(i, first_stays);
    for (std::size_t j = 0; j < i; ++j) finder.add_approaches(j, i);
  }
  for (const Meeting& meeting : swarm.meetings()) finder.add_meeting(meeting);
}

}  // namespace qzeros
