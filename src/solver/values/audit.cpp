#include "solver/values/audit.hpp"

#include <numeric>

#include "solver/values/known_part.hpp"

namespace qzeros {
namespace {

constexpr double kCornerInGaps = 1e-3;
constexpr int kTrialsPerSample = 40;
constexpr double kHoleCover = 1.15;  // The trial points miss the middle of a hole.

constexpr double kLargestChange = 1;  // Of L in a step; a root beside the step makes it larger.
// A whole turn in a step would not show. So its neighbour's slope must not make it larger than
// this.
constexpr double kLargestExpectedChange = 2.5;
constexpr std::size_t kHighestDegree = 10;
constexpr double kInsideCover = 4;         // Between its samples the edge may be farther off.
constexpr double kLeastMismatch = 1e-8;    // Rounding may be worse inside than on the edge.
constexpr std::size_t kMostInside = 4000;  // Each costs a pass over the list.

struct Remainder {
  Complex z;
  Complex log;  ///< L, up to whole turns.
  double blur = kInfinity;

  bool usable() const { return blur < kMostBlur; }
};

Remainder remainder_at(Complex z, const Scaled& value, const Claim& claim, const KnownPart& list) {
  if (!value.usable()) return {z, {}};
  return {z, list.divide(value, z).log(),
          blur_at(z, claim.roots) + claim.noise.absolute_part(value.log_abs())};
}

struct EdgeWalk {
  double turn = 0;
  bool refined = false;
  std::optional<Complex> stuck = {};
};

/// Follows L round a loop, and asks for a sample within each step that is too long.
void follow(const Zone& zone, const Loop& loop, const std::vector<Remainder>& values,
            const Claim& claim, EdgeWalk& walk) {
  const std::size_t n = loop.size();
  std::vector<std::size_t> usable;
  for (std::size_t i = 0; i < n; ++i) {
    if (values[i].usable()) usable.push_back(i);
  }
  const std::size_t m = usable.size();
  if (m == 0) walk.stuck = loop[0].z;
  const auto at = [&](std::size_t k) -> const Remainder& { return values[usable[k % m]]; };
  const auto change = [&](std::size_t k) { return log_difference(at(k + 1).log, at(k).log); };
  const auto length = [&](std::size_t k) { return std::abs(at(k + 1).z - at(k).z); };
  const auto slope = [&](std::size_t k) {
    return (std::abs(change(k)) - at(k).blur - at(k + 1).blur - 2 * claim.noise.relative) /
           length(k);
  };
  for (std::size_t k = 0; k < m; ++k) {
    walk.turn += change(k).imag();
    const std::size_t first = usable[k], last = usable[(k + 1) % m];
    const std::size_t after = (first + 1) % n, before = (last + n - 1) % n;
    // Beside a listed root the values say nothing, and a step passes over them. Values that are
    // lost for another reason are passed over only one at a time.
    const Complex middle = loop[(first + 1 + (before + n - after) % n / 2) % n].z;
    const bool lost = after != last && after != before && blur_at(middle, claim.roots) < 0.01 &&
                      claim.noise.absolute == 0;
    const bool steep = slope(k) * length(k) > (after == last ? 1 : 0.5) * kLargestChange;
    if (!lost && !steep &&
        std::max(slope(k + m - 1), slope(k + 1)) * length(k) <= kLargestExpectedChange)
      continue;
    bool refined = false;
    for (const std::size_t i : {first, before}) {
      const EdgePoint &from = loop[i], &to = loop[(i + 1) % n];
      if (!lost && !refined && 4 * std::abs(to.z - from.z) > length(k))
        refined = zone.sample_between(from, to);
    }
    walk.refined = walk.refined || refined;
    if (!refined && (steep || lost)) walk.stuck = loop[after].z;
  }
}

/// Re L less the harmonic polynomial that is nearest to it at the first `on_edge` points.
std::vector<double> harmonic_residuals(const Zone& zone, const std::vector<Remainder>& points,
                                       std::size_t on_edge) {
  const auto edge_product = [&](const auto& x, const auto& y) {
    Complex sum;
    for (std::size_t i = 0; i < on_edge; ++i) sum += std::conj(Complex(x[i])) * Complex(y[i]);
    return sum;
  };
  // Takes the basis out of v, and adds what is left to the basis. False if nothing is left.
  const auto extend = [&](auto& basis, auto v) {
    for (int pass = 0; pass < 2; ++pass) {
      for (const auto& q : basis) {
        const Complex amount = edge_product(q, v);
        for (std::size_t i = 0; i < v.size(); ++i) v[i] -= amount * q[i];
      }
    }
    const double length = std::sqrt(edge_product(v, v).real());
    if (length > 1e-9) {
      for (Complex& x : v) x /= length;
      basis.push_back(std::move(v));
    }
    return length > 1e-9;
  };
  std::vector<std::vector<Complex>> powers, harmonics;
  std::vector<Complex> power(points.size(), 1), part(points.size());
  for (std::size_t degree = 0;
       degree <= std::min(kHighestDegree, on_edge / 5) && extend(powers, power); ++degree) {
    for (const Complex turn : {Complex(1), Complex(0, 1)}) {
      for (std::size_t i = 0; i < part.size(); ++i) part[i] = (turn * powers.back()[i]).real();
      extend(harmonics, part);
    }
    for (std::size_t i = 0; i < power.size(); ++i)
      power[i] = powers.back()[i] * (points[i].z - zone.centre()) / zone.size();
  }
  std::vector<double> residuals;
  residuals.reserve(points.size());
  for (const Remainder& x : points) residuals.push_back(x.log.real() - points[0].log.real());
  for (const auto& q : harmonics) {
    const double amount = edge_product(q, residuals).real();
    for (std::size_t i = 0; i < q.size(); ++i) residuals[i] -= amount * q[i].real();
  }
  return residuals;
}

/// `points` are those of the edge.
std::optional<Objection> test_inside(const Zone& zone, const Claim& claim, const KnownPart& list,
                                     const ValueTable& table, std::vector<Remainder> points) {
  const std::size_t on_edge = points.size();
  const double clear = zone.thickness() / 4;  // Nearer, a value shows what lies outside.
  auto inside = table.within(zone.box());
  std::erase_if(inside, [&](const auto& x) { return zone.depth(x.first) < clear; });
  for (std::size_t i = 0; i < inside.size(); i += 1 + inside.size() / kMostInside) {
    const Remainder x = remainder_at(inside[i].first, inside[i].second, claim, list);
    if (x.usable()) points.push_back(x);
  }
  const std::vector<double> residuals = harmonic_residuals(zone, points, on_edge);
  double allowed = kLeastMismatch + claim.noise.relative;
  for (std::size_t i = 0; i < on_edge; ++i) allowed = std::max(allowed, std::abs(residuals[i]));
  double worst = kInsideCover;
  std::optional<Objection> objection;
  for (std::size_t i = on_edge; i < points.size(); ++i) {
    const double excess = std::abs(residuals[i]) / (allowed + points[i].blur);
    if (excess > worst) std::tie(worst, objection) = std::pair(excess, Objection{points[i].z});
  }
  return objection;
}

}  // namespace

// Each point inside is the one of many trials that is farthest from the edge and from the others.
FirstSamples first_samples(const Zone& zone, double resolution, int inside) {
  zone.sample_to(resolution);
  zone.sample_corners(kCornerInGaps * resolution);
  FirstSamples samples{points_of(zone.loops()), 2 * zone.size()};
  const Box& box = zone.box();
  std::vector<std::pair<double, Complex>> trials{{zone.thickness(), zone.inner_point()}};
  const int wanted = kTrialsPerSample * inside;
  for (int i = 1; std::ssize(trials) < wanted && i < 30 * wanted; ++i) {
    // The multiples of these two numbers fill a square most evenly.
    const Complex z(box.re_min + box.width() * std::fmod(0.7548776662466927 * i, 1),
                    box.im_min + box.height() * std::fmod(0.5698402909980532 * i, 1));
    if (const double depth = zone.depth(z); depth > 0) trials.emplace_back(depth, z);
  }
  for (int i = 0; i <= inside && inside > 0; ++i) {
    const auto [room, z] = std::ranges::max(trials, {}, [](const auto& x) { return x.first; });
    samples.widest_hole = std::hypot(2 * kHoleCover * room, resolution);
    if (i == inside || room == 0) break;
    samples.points.push_back(z);
    for (auto& trial : trials) {
      if (size_of(trial.second - z) < 2 * trial.first)
        trial.first = std::min(trial.first, std::abs(trial.second - z));
    }
  }
  return samples;
}

Steps<std::optional<Objection>> audit(Zone zone, Claim claim, ValueTable& table) {
  const KnownPart list{claim.roots};
  std::map<std::pair<double, double>, Remainder> seen;
  std::optional<KnownPart> growth;  // It has no roots, and taking it out saves steps.
  for (;;) {
    const std::vector<Loop> loops = zone.loops();
    const std::vector<Complex> points = points_of(loops);
    const std::vector<PointData> data = co_await table.fetch(points);
    std::vector<Remainder> all, usable;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto [entry, fresh] = seen.try_emplace({points[i].real(), points[i].imag()});
      if (fresh) entry->second = remainder_at(points[i], data[i].value, claim, list);
      if (all.emplace_back(entry->second).usable()) usable.push_back(entry->second);
    }
    if (!growth) {
      std::vector<Complex> places;
      std::vector<double> logs;
      for (const Remainder& x : usable) {
        places.push_back(x.z);
        logs.push_back(x.log.real());
      }
      growth = growth_of(places, logs);
    }
    for (Remainder& x : all) x.log -= growth->rate * (x.z - growth->centre);

    EdgeWalk walk;
    auto next = all.begin();
    for (const Loop& loop : loops) {
      follow(zone, loop, std::vector(next, next + std::ssize(loop)), claim, walk);
      next += std::ssize(loop);
    }
    if (walk.stuck) co_return Objection{walk.stuck};
    if (walk.refined) continue;
    if (std::abs(walk.turn) > kPi) co_return Objection{};
    co_return test_inside(zone, claim, list, table, usable);
  }
}

}  // namespace qzeros
