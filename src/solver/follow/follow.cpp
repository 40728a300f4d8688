// Where two roots meet, the steps shrink without end. The walker then goes round that point through
// complex values of the parameter, once above and once below. At an exact crossing each branch is
// analytic, so both ways lead to its smooth continuation. At a branch point they differ.
// Paths that miss each other by still less would have turned away, so a crossing is never proved.
#include "solver/follow/follow.hpp"

#include <algorithm>

#include "solver/follow/tube.hpp"
#include "solver/follow/walker.hpp"

namespace qzeros {
namespace {

constexpr int kMostWalkerSteps =
    50'000;  // About a minute. Only a root that winds on and on needs more.
// A detour is so many bits wider than the least step, and its own steps may be as much shorter.
constexpr double kDetourBits = 12;
constexpr double kMostDetourMove =
    1e-4;                             // Of 1 + |z|. A root that moves more has been to infinity.
constexpr double kCrowdedErrors = 4;  // The steps to more digits begin so far from the root.
constexpr double kResultBits = 80;  // Enough to round to the nearest double, whatever the path was.
constexpr double kLeastResultSize = 0x1p-64;  // Of the reach; stands in for |z| at the origin.

struct Stop {
  std::size_t place;  ///< Among the values.
  Ball k;
};

/// Whether all points within `error` of z lie in the disc.
bool lies_in_disc(const Ball& z, double error, const Ball& centre, const Ball& radius) {
  return upper_bound(difference(z, centre, 64)) + to_bound(error) < lower_bound(radius);
}

class Journey {
 public:
  /// The stops are in the order in which they are passed, and `direction` is 1 or -1.
  Journey(const MovingFunction& f, std::vector<Stop> stops, double direction, int digits,
          std::vector<FollowedRoot>& results)
      : f_(f),
        stops_(std::move(stops)),
        direction_(direction),
        digits_(digits),
        results_(results) {}

  void run(const Ball& first, Complex z, double error) {
    so_far_.z = z;
    so_far_.lost_at = midpoint(first).real();
    const Ball& end = stops_.back().k;
    range_ = mag_get_d(upper_bound(difference(end, first, 64)));
    if (auto walker = Walker::start(f_, first, z, error, range_)) walk(*walker, end, z, error);
    for (; next_ < stops_.size(); ++next_) results_[stops_[next_].place] = so_far_;
  }

 private:
  bool is_passed(const Ball& k) const {
    return next_ < stops_.size() &&
           direction_ * arf_cmp(&k->real.mid, &stops_[next_].k->real.mid) >= 0;
  }

  void walk(Walker walker, const Ball& end, Complex start, double error) {
    while (next_ < stops_.size() && ++steps_ < kMostWalkerSteps) {
      const PathNode from = walker.here();
      so_far_.z = midpoint(from.z);
      so_far_.lost_at = midpoint(from.k).real();
      const double log2_least =
          std::log2(std::max(std::abs(so_far_.lost_at), std::min(range_, 1.0))) -
          kBitsPerDigit * digits_;
      if (!walker.step_towards(end, log2_least, Walker::Steps::kProvedIfPossible)) {
        if (!pass_meeting(walker, log2_least)) return;
        continue;
      }
      const bool joined = walker.tube() && (steps_ > 1 || lies_in_disc(to_ball(start), error,
                                                                       from.z, *walker.tube()));
      if (!joined && std::isnan(so_far_.first_unproved)) so_far_.first_unproved = so_far_.lost_at;
      for (; is_passed(walker.here().k); ++next_) arrive(from, walker);
    }
  }

  /// The tube of the step holds one root. If a small disc within it holds a root, it is that one.
  void arrive(const PathNode& from, const Walker& walker) {
    const PathNode& to = walker.here();
    const Ball& k = stops_[next_].k;
    const Arithmetic m{std::max(acb_bits(from.z), acb_bits(to.z)) + 64};
    const Ball part = m.div(m.sub(k, from.k), m.sub(to.k, from.k));
    const Ball on_chord = m.add(from.z, m.mul(m.sub(to.z, from.z), part));
    const double log2_reach = std::min(from.log2_reach, to.log2_reach);
    FollowedRoot& result = results_[stops_[next_].place] = so_far_;
    std::optional<Ball> root = centre_of(on_chord);
    double log2_error = log2_reach - 8;
    // A root that is small against its guess needs a second round, for its own last bits.
    for (int round = 0; round < 2 && root; ++round) {
      const double size =
          std::max(std::abs(midpoint(*root)), kLeastResultSize * std::exp2(log2_reach));
      const double target = std::min(std::log2(size), log2_reach) - kResultBits;
      if (target > log2_error - 8) break;
      root = root_near(f_, k, *root, log2_error, target, log2_reach);
      log2_error = target;
    }
    if (!root) return;
    const double noise = std::exp2(std::round(log2_error) + 2);
    if (walker.tube() && !lies_in_disc(*root, noise, on_chord, *walker.tube())) return;
    if (std::isnan(result.first_unproved) &&
        prove_tube(f_, {*root, Ball(), k, Ball()}, to_ball(noise / 2), to.slope,
                   walker.bits() + std::lround(log2_reach - log2_error)) != TubeProof::kProved)
      result.first_unproved = result.lost_at;
    result.proved = std::isnan(result.first_unproved) && !detoured_;
    result.fate = FollowedRoot::Fate::kArrived;
    result.z = midpoint(*root);
    const auto clean = [&](double x) { return std::abs(x) < noise ? 0 : x; };
    result.z = {clean(result.z.real()), clean(result.z.imag())};
    result.error = std::max(kEpsilon * std::abs(result.z), 2 * noise);
    result.crowded = std::log2(kCrowdedErrors * result.error) > log2_reach;
  }

  bool detour(Walker& walker, double width, double side, double log2_least) {
    const Ball origin = walker.here().k;
    for (const Complex corner : {Complex(direction_, side), Complex(2 * direction_)}) {
      Ball target;
      acb_add(target, origin, to_ball(width * corner), ARF_PREC_EXACT);
      while (!walker.at(target)) {
        if (++steps_ > kMostWalkerSteps ||
            !walker.step_towards(target, log2_least - kDetourBits, Walker::Steps::kProvedOnly))
          return false;
      }
    }
    return true;
  }

  bool pass_meeting(Walker& walker, double log2_least) {
    const double width = std::exp2(std::round(log2_least + kDetourBits));
    const PathNode before = walker.here();
    detoured_ = true;
    Walker below = walker;
    const bool round = detour(walker, width, 1, log2_least) && detour(below, width, -1, log2_least);
    if (!round) return false;
    const auto apart = [](const Ball& x, const Ball& y) {
      return mag_get_d(upper_bound(difference(x, y, 64)));
    };
    const double move = std::max(apart(walker.here().z, before.z), apart(below.here().z, before.z));
    if (!(move < kMostDetourMove * (1 + std::abs(so_far_.z)))) return false;
    const bool smooth =
        apart(walker.here().z, below.here().z) < std::exp2(walker.here().log2_reach - 4);
    if (smooth && std::isnan(so_far_.first_crossing))
      so_far_.first_crossing = std::abs(so_far_.lost_at) < 2 * width ? 0 : so_far_.lost_at;
    for (; is_passed(walker.here().k); ++next_) {
      FollowedRoot& result = results_[stops_[next_].place] = so_far_;
      result.fate = FollowedRoot::Fate::kMeets;
      result.error = 2 * move;
    }
    if (std::abs(so_far_.lost_at) < 2 * width) so_far_.lost_at = 0;
    return smooth;
  }

  const MovingFunction& f_;
  std::vector<Stop> stops_;
  double direction_;
  int digits_;
  std::vector<FollowedRoot>& results_;
  FollowedRoot so_far_;  ///< What a stop gets if the root is lost now.
  std::size_t next_ = 0;
  double range_ = 0;
  int steps_ = 0;
  bool detoured_ = false;
};

}  // namespace

std::vector<FollowedRoot> follow_root(const MovingFunction& f, const std::string& first, Complex z,
                                      double error, const std::vector<std::string>& values,
                                      int digits) {
  // A decimal is rounded far below the least step, since beside a meeting a root is sensitive to
  // it.
  const auto exact = [&](const std::string& value) {
    return centre_of(
        to_ball(value, "0",
                std::lround(kBitsPerDigit * (2L * digits + std::ssize(value)) + 2 * kResultBits)));
  };
  const Ball origin = exact(first);
  std::vector<FollowedRoot> results(
      values.size(),
      {.fate = FollowedRoot::Fate::kArrived, .z = z, .error = error, .proved = true});
  for (const double direction : {1, -1}) {
    const auto before = [&](const Ball& x, const Ball& y) {
      return direction * arf_cmp(&x->real.mid, &y->real.mid) < 0;
    };
    std::vector<Stop> stops;
    for (std::size_t i = 0; i < values.size(); ++i) {
      Ball k = exact(values[i]);
      if (before(origin, k)) stops.push_back({i, std::move(k)});
    }
    std::ranges::stable_sort(stops, before, &Stop::k);
    if (!stops.empty())
      Journey(f, std::move(stops), direction, digits, results).run(origin, z, error);
  }
  return results;
}

}  // namespace qzeros
