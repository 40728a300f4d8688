// Let g be the function with all followed roots divided out. A root that is not followed can reach
// the region only through its edge, and on its way it makes log g rough there: along the edge once
// it is near, and in t long before, since log g then has a singularity at a complex t nearby. So
// posts stand on the edge so closely, and are read so often, that log g is nearly linear between
// them in both directions. Where it is rough along the edge, its derivatives point to the root,
// which joins the swarm while it is still outside. The phase of g must not wind round the edge.
#include "solver/follow/edge_watch.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/number_text.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr double kFirstPosts = 28;
constexpr double kGolden = 0.6180339887498949;  // Uneven gaps cannot all be periods of f.
// Of log g between neighbours. A root bends it by this much from about two gaps away.
constexpr double kMostEdgeBend = 0.15;
constexpr double kMostEdgeTurn = 1.5;
constexpr double kMostFirstChange = 0.3;  // Without a rate to compare it with.
constexpr double kClearInErrors = 30;     // Nearer to a followed root, a post says nothing.
constexpr std::size_t kMostPosts = 50'000;
constexpr int kMostEdgeRounds = 70;
constexpr double kOneRootInClearance = 3e-4;  // A multiple root must be one from so near too.

using RootsThen = std::vector<std::pair<Knot, int>>;

/// The followed roots that were followed at `since` already.
RootsThen roots_at(const Swarm& swarm, double t, double since) {
  RootsThen roots;
  for (const Track& track : swarm.tracks()) {
    if (track.followed && track.knots.front().t <= since)
      roots.emplace_back(track.interpolated(t), track.order);
  }
  return roots;
}

/// Empty if z is too near one of the roots.
std::optional<Complex> divided(Complex log, Complex z, const RootsThen& roots) {
  for (const auto& [root, order] : roots) {
    const Complex way = z - root.z;
    const double least = kClearInErrors * root.error + 1e-3 * root.clearance;
    if (std::norm(way) <= least * least) return std::nullopt;
    log -= static_cast<double>(order) * Complex(std::log(std::norm(way)) / 2, std::arg(way));
  }
  return log;
}

}  // namespace

EdgeWatch::EdgeWatch(const MovingValues& f, const Region& region, double margin, double widest_gap)
    : f_(f), region_(region), margin_(margin), loops_{{0, 4}} {
  if (region.sector && region.sector->whole()) {
    loops_ = {{0, 1}};
    if (region.sector->inner > 0) loops_.push_back({2, 1});
  }
  const auto length_of = [&](int side) {
    constexpr int kChords = 16;
    return kChords * std::abs(point_at(side + 1.0 / kChords) - point_at(side));
  };
  double gap = 0;
  for (int side = 0; side < loops_[0].sides; ++side) gap += length_of(side) / kFirstPosts;
  if (widest_gap > 0)
    gap = std::min(gap, std::max(widest_gap / 1.5, gap * kFirstPosts / kMostPosts));
  double jitter = 0;
  for (Loop& loop : loops_) {
    for (int side = loop.first_side; side < loop.first_side + loop.sides; ++side) {
      if (length_of(side) == 0) continue;
      const int count =
          std::max(loop.sides == 1 ? 12 : 1, static_cast<int>(std::ceil(length_of(side) / gap)));
      for (int i = 0; i < count; ++i) {
        jitter = std::fmod(jitter + kGolden, 1.0);
        const double s = side + (i + 0.3 + 0.4 * jitter) / count;
        loop.posts.push_back({s, point_at(s), true});
      }
    }
  }
}

Complex EdgeWatch::point_at(double s) const {
  const int side = static_cast<int>(s) % 4;
  const double part = s - std::floor(s);
  if (!region_.sector) {
    const auto corners = region_.box.corners();
    return corners[side] + part * (corners[(side + 1) % 4] - corners[side]);
  }
  const Sector& round = *region_.sector;
  const double to = round.whole() ? 2 * kPi : round.to;
  const std::array radii{round.outer, round.outer, round.inner, round.inner, round.outer};
  const std::array angles{round.from, to, to, round.from, round.from};
  return round.centre + std::polar(std::lerp(radii[side], radii[side + 1], part),
                                   std::lerp(angles[side], angles[side + 1], part));
}

void EdgeWatch::read(const std::vector<Post*>& posts, double t) const {
  if (posts.empty()) return;
  std::vector<Complex> points(posts.size());
  std::ranges::transform(posts, points.begin(), &Post::z);
  const std::vector<Reading> values = f_(points, t);
  for (std::size_t i = 0; i < posts.size(); ++i) posts[i]->logs.push_back(values[i].log);
}

double EdgeWatch::strain_at(const Swarm& swarm) {
  std::vector<Post*> posts;
  for (Loop& loop : loops_) {
    for (Post& post : loop.posts) posts.emplace_back(&post)->logs.resize(times_.size());
  }
  read(posts, swarm.now());
  if (times_.empty()) return 0;
  std::vector<RootsThen> roots;
  roots.reserve(3);
  for (const double t : times_) roots.push_back(roots_at(swarm, t, times_[0]));
  roots.push_back(roots_at(swarm, swarm.now(), times_[0]));
  double worst = 0;
  for (const Post* post : posts) {
    std::vector<Complex> g;
    for (std::size_t i = 0; i < roots.size(); ++i) {
      if (const auto log = divided(post->logs[i], post->z, roots[i])) g.push_back(*log);
    }
    if (g.size() < roots.size()) continue;
    const Complex change = least_turn(g.back() - g[g.size() - 2]);
    double strain = std::abs(change) / kMostFirstChange;
    if (has_rate()) {
      const double ratio = (swarm.now() - times_[1]) / (times_[1] - times_[0]);
      strain = std::max(std::abs(change - ratio * least_turn(g[1] - g[0])) / kMostEdgeBend,
                        std::pow(change.imag() / kMostEdgeTurn, 2));
    }
    if (std::isnan(strain)) strain = kInfinity;
    if (strain > worst) std::tie(worst, worst_) = std::pair(strain, post->z);
  }
  return worst;
}

std::vector<double> EdgeWatch::inspect(Loop& loop, const Swarm& swarm, double& turn,
                                       std::vector<std::pair<Complex, double>>& rough) const {
  const RootsThen roots = roots_at(swarm, swarm.now(), swarm.now());
  std::vector<std::pair<Post*, Complex>> seen;
  for (Post& post : loop.posts) {
    if (const auto log = divided(post.logs.back(), post.z, roots)) seen.emplace_back(&post, *log);
  }
  const std::size_t n = seen.size();
  std::vector<Complex> ways(n), changes(n);  // From each post to the next.
  for (std::size_t i = 0; i < n; ++i) {
    ways[i] = seen[(i + 1) % n].first->z - seen[i].first->z;
    changes[i] = least_turn(seen[(i + 1) % n].second - seen[i].second);
    turn += changes[i].imag();
  }
  std::vector<double> bends(n);
  std::vector<bool> split(n);
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t before = (i + n - 1) % n;
    const double longer = std::max(std::abs(ways[i]), std::abs(ways[before]));
    bends[i] = std::abs(changes[i] / ways[i] - changes[before] / ways[before]) * longer / 2;
    if (std::abs(changes[i].imag()) > kMostEdgeTurn) split[i] = true;
    if (bends[i] <= kMostEdgeBend) continue;
    for (const std::size_t gap : {before, i})
      split[gap] = split[gap] || !(std::abs(ways[gap]) < longer / 2);
  }
  std::vector<double> fresh;
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t before = (i + n - 1) % n, after = (i + 1) % n;
    if (bends[i] > kMostEdgeBend && bends[i] >= bends[before] && bends[i] >= bends[after])
      rough.emplace_back(seen[i].first->z, std::min(std::abs(ways[i]), std::abs(ways[before])));
    if (!split[i]) continue;
    const double from = seen[i].first->s, to = seen[after].first->s + (after == 0 ? loop.sides : 0);
    const double s = std::lerp(from, to, 0.47);
    fresh.push_back(s - (s >= loop.first_side + loop.sides ? loop.sides : 0));
  }
  if (!fresh.empty()) return fresh;
  // Posts that a root has left behind go again, but never two neighbours at once.
  for (std::size_t i = 1; i + 1 < n; ++i) {
    if (seen[i].first->fixed ||
        std::max({bends[i - 1], bends[i], bends[i + 1]}) > kMostEdgeBend / 8 ||
        std::abs((changes[i - 1] + changes[i]).imag()) > kMostEdgeTurn / 2)
      continue;
    seen[i++].first->logs.clear();
  }
  std::erase_if(loop.posts, [](const Post& post) { return post.logs.empty(); });
  return fresh;
}

// For log g = m·log(z - r) + a + b·z, the second and third derivatives give r and m.
bool EdgeWatch::take_root_near(Complex z, double gap, Swarm& swarm) const {
  const RootsThen roots = roots_at(swarm, swarm.now(), swarm.now());
  Complex root, order;
  double radius = gap / 6, moved = kInfinity;
  for (int round = 0; round < 4; ++round) {
    const std::array<Complex, 4> units{{{0.8, 0.6}, {-0.6, 0.8}, {-0.8, -0.6}, {0.6, -0.8}}};
    std::vector<Complex> points(units.size());
    std::ranges::transform(units, points.begin(), [&](Complex unit) { return z + radius * unit; });
    const std::vector<Reading> values = f_(points, swarm.now());
    Complex second, third, first_log;
    for (std::size_t k = 0; k < units.size(); ++k) {
      const auto log = divided(values[k].log, points[k], roots);
      if (!log) return false;
      if (k == 0) first_log = *log;
      second += least_turn(*log - first_log) * std::pow(std::conj(units[k]), 2) / 4.0;
      third += least_turn(*log - first_log) * std::pow(std::conj(units[k]), 3) / 4.0;
    }
    const Complex way = 2.0 / 3 * second / third;
    moved = std::abs(z + radius * way - root);
    root = z + radius * way;
    order = -2.0 * second * way * way;
    if (!(region_.depth(root) > -margin_ && std::abs(way) * radius < 8 * gap &&
          std::abs(order) > 0.3 && std::abs(order) < 40))
      return false;
    z = root + (z - root) / 5.0;
    radius = std::abs(z - root) / 10;
  }
  const int whole = static_cast<int>(std::lround(order.real()));
  if (whole == 0 || std::abs(order - static_cast<double>(whole)) > 0.2) return false;
  auto seen = look_round(f_, swarm.now(), root, 4 * (moved + radius), whole, 5);
  if (!seen) return false;
  if (std::abs(whole) > 1) {
    const double wide = std::min(seen->clearance, gap);
    for (const double part : {1e-2, kOneRootInClearance}) {
      seen = look_round(f_, swarm.now(), seen->z, kLookInClearance * part * wide, whole, 5);
      if (!seen || seen->clearance < part * wide / 2) return false;
    }
  }
  return swarm.add_guess(seen->z, seen->error, whole);
}

std::string EdgeWatch::settle(Swarm& swarm) {
  if (has_rate()) {
    times_.erase(times_.begin());
    for (Loop& loop : loops_) {
      for (Post& post : loop.posts) post.logs.erase(post.logs.begin());
    }
  }
  times_.push_back(swarm.now());
  for (int round = 0; round < kMostEdgeRounds; ++round) {
    throw_if_stopped();
    double turn = 0;
    std::vector<std::pair<Complex, double>> rough;
    std::vector<std::vector<double>> fresh;
    const RootsThen roots = roots_at(swarm, swarm.now(), swarm.now());
    for (Loop& loop : loops_) {
      for (const Post& post : loop.posts) {
        if (!is_finite(post.logs.back()) && divided(0, post.z, roots))
          return "the function has no logarithm at " + spell(post.z) + " on the edge";
      }
      if (loop.posts.size() > 2 * kMostPosts) return "the function changes too fast along the edge";
      fresh.push_back(inspect(loop, swarm, turn, rough));
    }
    if (std::ranges::all_of(fresh, &std::vector<double>::empty))
      return std::abs(turn) < 1 ? "" : "the count on the edge differs from that of the branches";
    bool joined = false;
    for (const auto& [z, gap] : rough) {
      worst_ = z;
      if (!take_root_near(z, gap, swarm)) continue;
      const Knot& root = swarm.tracks().back().last();
      if (region_.depth(root.z) > root.error)
        return "a root has come to " + spell(root.z) + " unseen";
      joined = true;
    }
    if (joined) {  // The new roots were not divided out of the look before.
      times_ = {swarm.now()};
      for (Loop& loop : loops_) {
        for (Post& post : loop.posts) post.logs = {post.logs.back()};
      }
      continue;
    }
    for (std::size_t i = 0; i < loops_.size(); ++i) {
      std::vector<Post>& posts = loops_[i].posts;
      for (const double s : fresh[i]) posts.push_back({s, point_at(s)});
      std::ranges::stable_sort(posts, {}, &Post::s);
      std::vector<Post*> unread;
      for (Post& post : posts) {
        if (post.logs.empty()) unread.push_back(&post);
      }
      for (const double t : times_) read(unread, t);
    }
  }
  return "the function is not smooth on the edge near " + spell(worst_);
}

}  // namespace qzeros
