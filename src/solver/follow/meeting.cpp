// Where roots meet, the steps shrink until doubles or the function's noise end them. The swarm then
// jumps a few such steps ahead. The values on one circle round each group that was closing in give
// the power sums of its roots there, and so the roots. Each takes the track that was heading its
// way. So a crossing keeps its smooth branches, and after a collision the choice is a convention.
#include <algorithm>
#include <array>
#include <numeric>

#include "solver/follow/swarm.hpp"

namespace qzeros {
namespace {

constexpr double kClosingIn = 4;  // The culprit's neighbour was so many times farther before,
constexpr double kAlsoClosing =
    1.3;  // and that of any other root that meets one, at least so many.
constexpr std::array kJumps{3.0, 10.0, 30.0, 100.0};  // In the time that this took.
constexpr double kLongestJump = 1e-2;                 // Of the range.
constexpr double kWidestMeeting = 1e-3;               // Of the region.
constexpr std::size_t kMostMeeting = 8;
constexpr int kPointsRoundMeeting = 32;

/// The distances of n roots that collide fall only like the n-th root of the time that is left.
double widest_meeting(std::size_t count) {
  return std::pow(kWidestMeeting, 2.0 / static_cast<double>(count));
}

using Places = std::vector<Complex>;

Complex mean_of(const Places& z) {
  return std::accumulate(z.begin(), z.end(), Complex()) / static_cast<double>(z.size());
}

double spread_of(const Places& z) {
  double spread = 0;
  for (const Complex one : z) spread = std::max(spread, std::abs(one - mean_of(z)));
  return spread;
}

/// Newton's steps to the w with Σ order·w^k = sums[k - 1]. Their matrix is Vandermonde's, whose
/// inverse has the coefficients of Lagrange's polynomials.
bool solve_power_sums(const std::vector<int>& orders, const Places& sums, Places& w) {
  const std::size_t n = w.size();
  for (int round = 0; round < 200; ++round) {
    Places rest(n), next = w;
    for (std::size_t k = 0; k < n; ++k) {
      rest[k] = -sums[k];
      for (std::size_t j = 0; j < n; ++j)
        rest[k] += static_cast<double>(orders[j]) * std::pow(w[j], static_cast<int>(k + 1));
      rest[k] /= static_cast<double>(k + 1);
    }
    double moved = 0;
    for (std::size_t j = 0; j < n; ++j) {
      Places lagrange{1.0};
      for (std::size_t i = 0; i < n; ++i) {
        if (i == j) continue;
        lagrange.emplace_back();
        for (std::size_t k = lagrange.size(); k-- > 0;)
          lagrange[k] = ((k > 0 ? lagrange[k - 1] : 0.0) - w[i] * lagrange[k]) / (w[j] - w[i]);
      }
      next[j] -= std::inner_product(rest.begin(), rest.end(), lagrange.begin(), Complex()) /
                 static_cast<double>(orders[j]);
      moved += std::abs(next[j] - w[j]);
    }
    w = next;
    if (moved < 1e-7 * spread_of(w)) return true;
  }
  return false;
}

/// Of the roots in a circle, in units of its radius. Empty unless their orders add up to `total`.
std::optional<Places> power_sums_round(const MovingValues& f, double t, Complex centre,
                                       double radius, int total, std::size_t count) {
  Places points, sums(count);
  const double turn = 2 * kPi / kPointsRoundMeeting;
  for (int k = 0; k < kPointsRoundMeeting; ++k)
    points.push_back(centre + std::polar(radius, (k + 0.3) * turn));
  const std::vector<Reading> values = f(points, t);
  Complex log;
  for (int k = 0; k < kPointsRoundMeeting; ++k) {
    for (std::size_t j = 0; j < count; ++j) {
      const auto power = static_cast<double>(j + 1);
      sums[j] -= log * std::polar(power / kPointsRoundMeeting, power * (k + 0.3) * turn);
    }
    log += least_turn(values[(k + 1) % kPointsRoundMeeting].log - values[k].log -
                      Complex(0, total * turn));
  }
  return std::abs(log) < 1 ? std::optional(sums) : std::nullopt;
}

/// Some power of a root's distance from the middle of its group is linear in t: the first at a
/// crossing, and the n-th where n roots collide. `z` has the group at the three `times`.
void locate_meeting(const std::array<double, 3>& times, const std::array<Places, 3>& z,
                    Meeting& meeting) {
  const auto offset = [&](std::size_t when, std::size_t i) {
    return z[when][i] - mean_of(z[when]);
  };
  std::size_t outer = 0;
  for (std::size_t i = 0; i < z[1].size(); ++i) {
    if (std::abs(offset(1, i)) > std::abs(offset(1, outer))) outer = i;
  }
  const double width = times[2] - times[1];
  meeting.t = times[1] + width / 2;
  meeting.t_error = width / 2;
  for (int power = 1; power <= std::ssize(z[1]); ++power) {
    const auto way = [&](std::size_t when) {
      return (times[when] - times[1]) /
             (1.0 - std::pow(offset(when, outer) / offset(1, outer), power));
    };
    const double error = 4 * std::abs(way(2) - way(0)) + std::abs(way(2).imag()) + 1e-4 * width;
    if (error < meeting.t_error && way(2).real() > 0 && way(2).real() < width)
      std::tie(meeting.t, meeting.t_error) = std::pair(times[1] + way(2).real(), error);
  }
  const Complex drift = (mean_of(z[2]) - mean_of(z[1])) / width;
  meeting.z = mean_of(z[1]) + drift * (meeting.t - times[1]);
  meeting.z_error += std::abs(drift) * meeting.t_error;
  // Of three or more, only the mean with their orders is sure to be smooth.
  if (z[1].size() > 2) meeting.z_error += meeting.gap;
}

}  // namespace

bool Swarm::pass_meetings() {
  const std::vector<std::size_t> places = followed();
  const auto apart = [&](std::size_t i, std::size_t j, double t) {
    return std::abs(tracks_[i].interpolated(t).z - tracks_[j].interpolated(t).z);
  };
  // The culprit may be a bystander, so take the closest pair of all.
  std::size_t one = 0, other = 0;
  double gap = kInfinity;
  for (const std::size_t i : places) {
    for (const std::size_t j : places) {
      const double distance = i < j ? apart(i, j, now_) : kInfinity;
      if (distance < gap) std::tie(one, other, gap) = std::tuple(i, j, distance);
    }
  }
  if (!(gap < widest_meeting(kMostMeeting) * course_.length)) return false;
  const std::vector<Knot>& knots = tracks_[one].knots;
  const auto wide = std::find_if(knots.rbegin(), knots.rend(), [&](const Knot& knot) {
    return apart(one, other, knot.t) >= kClosingIn * gap;
  });
  if (wide == knots.rend()) return false;
  const double earlier = wide->t;
  std::vector<std::size_t> leader(tracks_.size());
  std::iota(leader.begin(), leader.end(), 0);
  for (const std::size_t i : places) {
    for (const std::size_t j : places) {
      if (i < j && apart(i, j, earlier) > kAlsoClosing * apart(i, j, now_))
        std::ranges::replace(leader, std::size_t{leader[j]}, std::size_t{leader[i]});
    }
  }
  std::vector<std::vector<std::size_t>> groups(tracks_.size());
  for (const std::size_t i : places) groups[leader[i]].push_back(i);
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  return std::ranges::any_of(kJumps, [&](double jump) {
    const double length = jump * (now_ - earlier);
    return length < kLongestJump * course_.range &&
           try_jump(groups, earlier, std::min(now_ + length, course_.end));
  });
}

bool Swarm::try_jump(const std::vector<std::vector<std::size_t>>& groups, double earlier,
                     double t) {
  const double ratio = (t - now_) / (now_ - earlier);
  std::vector<std::tuple<std::size_t, Knot, Complex>> landed;  // With their velocities.
  std::vector<Meeting> meetings;
  double next_step = t - now_;
  for (const std::vector<std::size_t>& group : groups) {
    std::array<Places, 3> z;
    std::vector<int> orders;
    Meeting meeting{group, now_, t, t, std::max(t - now_, now_ - earlier), {}, 0, 0};
    for (const std::size_t i : group) {
      z[0].push_back(tracks_[i].interpolated(earlier).z);
      z[1].push_back(tracks_[i].last().z);
      z[2].push_back(z[1].back() + ratio * (z[1].back() - z[0].back()));
      orders.push_back(tracks_[i].order);
      meeting.z_error += 2 * tracks_[i].last().error;
    }
    const Complex centre = mean_of(z[2]), drift = (centre - mean_of(z[1])) / (t - now_);
    if (group.size() == 1) {
      const Knot& last = tracks_[group[0]].last();
      auto seen = look_round(*f_, t, centre, kLookInClearance * last.clearance, orders[0], 4);
      if (!seen) return false;
      seen->miss = std::abs(seen->z - centre);
      seen->clearance = std::min(seen->clearance, last.clearance);
      seen->log_slope = last.log_slope + least_turn(seen->log_slope - last.log_slope);
      landed.emplace_back(group[0], *seen, drift);
      continue;
    }
    const double radius = 4 * spread_of(z[0]) * (1 + ratio);
    meeting.gap = 2 * spread_of(z[1]);
    if (group.size() > kMostMeeting || meeting.gap > widest_meeting(group.size()) * course_.length)
      return false;
    const auto sums = power_sums_round(
        *f_, t, centre, radius, std::accumulate(orders.begin(), orders.end(), 0), group.size());
    if (!sums) return false;
    Places w;
    // The turn tells the roots of a collision, which leave at right angles, which way to go.
    for (const Complex guess : z[2]) w.push_back((guess - centre) / radius * std::polar(1.0, 0.1));
    bool parted =
        solve_power_sums(orders, *sums, w) && radius * spread_of(w) > 1.5 * spread_of(z[1]);
    std::vector<Knot> knots;
    for (std::size_t j = 0; parted && j < w.size(); ++j) {
      double clearance = kInfinity;
      for (std::size_t i = 0; i < w.size(); ++i) {
        if (i != j) clearance = std::min(clearance, radius * std::abs(w[i] - w[j]));
      }
      const auto seen =
          look_round(*f_, t, centre + radius * w[j], kLookInClearance * clearance, orders[j], 4);
      parted = seen && seen->clearance > clearance / 8;
      if (!parted) break;
      knots.push_back(*seen);
      knots.back().clearance = std::min(clearance, seen->clearance);
    }
    if (parted) {
      for (std::size_t j = 0; j < w.size(); ++j) z[2][j] = knots[j].z;
      locate_meeting({earlier, now_, t}, z, meeting);
      next_step = std::min(next_step, (t - meeting.t) / 8);
    } else if (t == course_.end && ratio < kJumps[0]) {  // The way ends in the meeting.
      knots.assign(group.size(), Knot{t, centre, radius, 0, {}});
      meeting.z = centre;
      meeting.z_error += std::abs(drift) * meeting.t_error + (group.size() > 2 ? meeting.gap : 0);
    } else {
      return false;
    }
    for (std::size_t j = 0; j < group.size(); ++j) {
      knots[j].met = true;
      knots[j].miss = 2 * std::max(spread_of(z[1]), spread_of(z[2]));
      // Between the velocities of a crossing and of a collision.
      const Complex outwards = parted ? 0.75 * (z[2][j] - mean_of(z[2])) / (t - meeting.t) : 0.0;
      landed.emplace_back(group[j], knots[j], drift + outwards);
    }
    meetings.push_back(meeting);
  }
  for (auto& [track, knot, velocity] : landed) {
    knot.after_jump = true;
    tracks_[track].knots.push_back(knot);
    tracks_[track].velocity = velocity;
  }
  meetings_.insert(meetings_.end(), meetings.begin(), meetings.end());
  now_ = t;
  step_ = std::max(next_step, 2 * course_.least_step(t));
  return true;
}

}  // namespace qzeros
