#include "solver/values/diagnosis.hpp"

#include <array>

#include "solver/values/probes.hpp"

namespace qzeros {
namespace {

// Of a zone's thickness. Curvature falls 64 times faster between them than a true ∂f/∂z̄ does.
constexpr std::array kTestRadii{0x1p-10, 0x1p-16};
constexpr double kHopelessNoise = 2 * kHighestNoise;
constexpr double kPlainDependence = 0.05;  // Less is left to count as noise.

// Of a zone's thickness. On so small a circle an analytic function is a cubic to rounding error.
constexpr double kNoiseRadius = 0x1p-18;
constexpr int kNoisePoints = 6;
constexpr double kLevelOverNoise = 300;  // The largest error of a fit is far above a typical one.
// An adaptive solver's error is smooth at that scale, but is not analytic. Below this level that
// cannot be told from rounding.
constexpr double kLeastSmoothLevel = 1e-6;

constexpr int kHalvings = 22;  // A smooth change has then fallen to 1e-6 of what it was.
constexpr double kLeastJump = 1e-3;
constexpr double kLeastJumpInLevel = 0.03;
constexpr double kDriftAtRoot = 5;  // In nats. Beside a jump the values stay as large as they are.

Steps<Obstruction> test_at_one_point(ValueTable& table, Zone zone) {
  std::vector<Steps<CircleSeries>> circles;
  circles.reserve(kTestRadii.size());
  for (const double radius : kTestRadii) {
    circles.push_back(
        series_on_circle(table, zone.inner_point(), radius * zone.thickness(), 4, {}, 1));
  }
  const std::vector<CircleSeries> both = co_await together(std::move(circles));
  const std::vector<Complex>&wide = both[0].c, &narrow = both[1].c;
  const auto noisy = [](const std::vector<Complex>& c) {
    return std::abs(c[2]) + std::abs(c[3]) > kHopelessNoise * std::abs(c[0]);
  };
  // The last coefficient is that of the conjugate.
  const Complex far = wide[3] / kTestRadii[0] * std::exp2(both[0].unit - both[1].unit);
  const Complex near = narrow[3] / kTestRadii[1];
  Obstruction found{noisy(wide) && noisy(narrow) ? Obstacle::kNoise : Obstacle::kNone,
                    zone.inner_point()};
  if (std::abs(far - near) < 0.1 * std::abs(far) &&
      std::abs(narrow[3]) > kPlainDependence * std::abs(narrow[1]) &&
      std::abs(near) * zone.size() / zone.thickness() > kPlainDependence * std::abs(narrow[0]) / 8)
    found.obstacle = Obstacle::kNotAnalytic;
  co_return found;
}

/// Halves a step again and again, towards the larger change of `log_of`, as long as that stays
/// above `least`. A jump stays, and noise stays in both halves.
Steps<Obstruction> bisect(ValueTable& table, std::pair<Complex, Complex> step, double least,
                          std::function<Complex(Complex)> log_of) {
  Complex from = step.first, to = step.second;
  const double size = (log_of(from) + log_of(to)).real() / 2;
  int ragged = 0;
  for (int i = 0; i < kHalvings; ++i) {
    const Complex middle = (from + to) / 2.0;
    co_await table.fetch_one(middle);
    const double first = std::abs(log_difference(log_of(middle), log_of(from)));
    const double second = std::abs(log_difference(log_of(to), log_of(middle)));
    (first > second ? to : from) = middle;
    if (!(std::max(first, second) > least) ||
        std::abs((log_of(from) + log_of(to)).real() / 2 - size) > kDriftAtRoot)
      co_return Obstruction{};
    if (2 * i > kHalvings && 10 * std::min(first, second) > std::max(first, second)) ++ragged;
  }
  co_return Obstruction{4 * ragged > kHalvings ? Obstacle::kNoise : Obstacle::kJump, from};
}

}  // namespace

Steps<Obstruction> test_analytic(ValueTable& table, Zone zone) {
  const Obstruction found = co_await test_at_one_point(table, zone);
  if (found.obstacle != Obstacle::kNoise) co_return found;
  // Noise may drown only a part, as between the roots of a polynomial that is multiplied out.
  for (const bool first : {true, false}) {
    Zone part = zone;
    for (int cuts = 0; cuts < 4; ++cuts) {
      const Zone half = first ? part.halves().first : part.halves().second;
      if (!half.empty()) part = half;
    }
    const Obstruction there = co_await test_at_one_point(table, part);
    if (there.obstacle != Obstacle::kNoise) co_return Obstruction{};
  }
  co_return found;
}

Steps<double> roughness_of(ValueTable& table, const Zone& zone, const FitModel& model) {
  const double level = model.fit().error;
  const auto steps = model.edge().steps();
  const double radius = kNoiseRadius * zone.thickness();
  // A little inside, since the edge may be a cut.
  Complex z = steps[model.fit().worst].first;
  z = std::ranges::max(circle_points(z, 2 * radius, 8), {},
                       [&](Complex x) { return zone.depth(x); });
  const KnownPart none;
  const CircleSeries near = co_await series_on_circle(table, z, radius, kNoisePoints, none, 1);
  const double rough = (std::abs(near.c[4]) + std::abs(near.c[5])) / std::abs(near.c[0]);
  if (rough * kLevelOverNoise > level) co_return std::min(level, 2 * rough);
  if (level > kLeastSmoothLevel && 10 * std::abs(near.c[5] / near.c[0]) > level * kNoiseRadius)
    co_return level;
  // A solver that picks its steps is analytic piece by piece, with small jumps.
  const std::function<Complex(Complex)> residual = [&](Complex x) {
    return model.residual(x, table.at(x).value);
  };
  const auto worst = std::ranges::max(steps, {}, [&](const auto& step) {
    return std::abs(residual(step.first) - residual(step.second));
  });
  const Obstruction found = co_await bisect(table, worst, kLeastJumpInLevel * level, residual);
  co_return found.obstacle != Obstacle::kNone ? level : 0;
}

Steps<Obstruction> find_jump(ValueTable& table, const Edge& edge) {
  return bisect(table, edge.steepest_step(), kLeastJump, [&table, &edge](Complex z) {
    return edge.known().divide(table.at(z).value, z).log();
  });
}

}  // namespace qzeros
