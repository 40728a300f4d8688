// Four values on a circle give a parabola, and Muller's steps go on from it, one value each. Where
// they end, a wide circle gives the zero with its error, and a tiny one bears it out. What is no
// plain simple zero is left to the search of a small box.
#include "solver/values/start.hpp"

#include <array>

#include "qzeros/solver/newton.hpp"

namespace qzeros {
namespace {

constexpr int kWidePoints = 16;
constexpr double kWideInClearance = 0.05;  // The terms that are left out are then below rounding.
constexpr double kTinyInErrors = 30;
constexpr double kFirstCircle = 0x1p-10;  // Of the start's size, or of 1 if that is less.
// A circle may be too small for the noise, or too large for a parabola.
constexpr std::array kOtherRadii{1.0, 0x1p-7, 0x1p4, 0x1p-14, 0x1p8, 0x1p-22};
constexpr double kMostCubic = 0.02;
constexpr double kBoxInCircles = 16;
constexpr int kMostSteps = 30;
constexpr int kMostVainSteps = 5;
constexpr double kLastStep = 1e-3;  // Of the radius of the circle that follows.

double cubic_part(const CircleSeries& s) {
  const double part = std::abs(s.c[3]) / (std::abs(s.c[1]) + std::abs(s.c[2]));
  return std::isnan(part) ? kInfinity : part;
}

/// A circle on which the function is a parabola, or else the best that was tried.
Steps<CircleSeries> parabola_at(ValueTable& table, Complex z, double radius, double scale) {
  const KnownPart none;
  CircleSeries best;
  for (const double factor : kOtherRadii) {
    if (factor * radius < 1e-13 * std::abs(z) || factor * radius > scale) continue;
    const CircleSeries tried = co_await series_on_circle(table, z, factor * radius, 4, none, 1);
    if (best.c.empty() || cubic_part(tried) < cubic_part(best)) best = tried;
    if (cubic_part(best) < kMostCubic) break;
  }
  co_return best;
}

/// The smaller root of a + b·w + c·w².
Complex nearer_root(Complex a, Complex b, Complex c) {
  const Complex root = std::sqrt(b * b - 4.0 * a * c);
  return a == 0.0 ? 0.0
                  : -2.0 * a / (std::abs(b + root) > std::abs(b - root) ? b + root : b - root);
}

struct Approach {
  Complex z;
  std::vector<NewtonStep> steps = {};
  bool arrived = false;
};

Steps<Approach> approach(ValueTable& table, CircleSeries first, double reach) {
  struct Point {
    Complex z;
    Scaled value;
  };
  // The best point, and the two latest of the others.
  std::array<Point, 3> p;
  const std::vector<Complex> circle = circle_points(first.centre, first.radius, 4);
  p = {{{first.centre, table.at(first.centre).value},
        {circle[0], table.at(circle[0]).value},
        {circle[2], table.at(circle[2]).value}}};
  Complex step = first.radius * nearer_root(first.c[0], first.c[1], first.c[2]);
  Approach way{first.centre};
  for (int i = 0, vain = 0; i < kMostSteps && is_finite(step) && !way.arrived; ++i) {
    if (std::abs(step) > reach) step *= reach / std::abs(step);
    way.steps.push_back({p[0].z, p[0].value.log_abs(), std::abs(step)});
    way.arrived = std::abs(step) < kLastStep * first.radius;
    if (way.arrived) break;
    const Point next{p[0].z + step, co_await table.fetch_one(p[0].z + step)};
    if (next.value.log_abs() < p[0].value.log_abs()) {
      p = {next, p[0], p[1]};
      reach = std::max(reach, 2 * std::abs(step));
      vain = 0;
    } else {
      if (next.value.finite()) p = {p[0], next, p[1]};
      reach = std::abs(step) / 3;
      way.arrived = ++vain == kMostVainSteps;  // In noise, no step gains any more.
    }
    way.z = p[0].z;
    if (p[0].value.mantissa == 0.0) way.arrived = true;
    const auto slope = [&](std::size_t j) {
      return (p.at(j).value.in_units(p[0].value.exponent) - p[0].value.mantissa) /
             (p.at(j).z - p[0].z);
    };
    const Complex bend = (slope(2) - slope(1)) / (p[2].z - p[1].z);
    step = nearer_root(p[0].value.mantissa, slope(1) - bend * (p[1].z - p[0].z), bend);
  }
  co_return way;
}

/// The zero that is nearest to the centre.
Steps<std::optional<MeasuredZero>> search_round(ValueTable& table, Complex z, double half,
                                                ValueSearchOptions options) {
  options.audited = false;
  const Region box{Box::around(z, half, half)};
  ValueFindings found = co_await search_by_values(table, box, options);
  std::erase_if(found.roots, [](const Root& x) { return x.order < 0; });
  if (found.roots.empty()) co_return std::nullopt;
  co_return MeasuredZero{
      std::ranges::min(found.roots, {}, [&](const Root& x) { return std::abs(x.z - z); })};
}

Steps<std::optional<MeasuredZero>> zero_at_end(ValueTable& table, Complex z, double radius,
                                               double scale, ValueSearchOptions options) {
  const CircleSeries look = co_await parabola_at(table, z, radius, scale);
  const double wide = std::max(look.radius, kWideInClearance * std::min(look.clearance(), scale));
  const double distance = look.radius * std::abs(nearer_root(look.c[0], look.c[1], look.c[2]));
  if (!(distance < 4 * wide)) co_return std::nullopt;
  const bool near_cut = std::ranges::any_of(
      options.cuts, [&](const BranchCut& cut) { return distance_to(cut, z) < wide; });
  std::optional<MeasuredZero> zero;
  if (!near_cut && look.clearance() > 4 * wide)
    zero = co_await measure_zero(table, z, wide, options.noise, scale);
  const double half = std::max(std::min(kBoxInCircles * look.radius, scale / 4), 4 * distance);
  if (!zero) zero = co_await search_round(table, z, half, options);
  co_return zero;
}

}  // namespace

Steps<std::optional<MeasuredZero>> measure_zero(ValueTable& table, Complex centre, double radius,
                                                Noise noise, double scale) {
  const KnownPart none;
  const CircleSeries series =
      co_await series_on_circle(table, centre, radius, kWidePoints, none, 1);
  Sighting seen = root_of(series);
  if (!(std::abs(seen.z - centre) + seen.error < radius / 2)) co_return std::nullopt;
  seen.error += kNoiseCover * noise.relative * std::min(series.clearance(), scale) +
                noise.absolute_shift(seen.log_slope);
  // The function may be lost in its stated noise, and then have no zero at all.
  if (!(seen.error < std::min(series.clearance(), scale) / 4)) co_return std::nullopt;
  // A pole beside a multiple zero makes it look simple from afar.
  const double tiny = std::max(kTinyInErrors * seen.error, least_radius(seen.z, 1, radius));
  if (tiny < radius / 2) {
    const Sighting close = co_await probe(table, seen.z, tiny, none, 1, false);
    if (!(close.error < tiny && std::abs(close.z - seen.z) <= close.error + 4 * seen.error))
      co_return std::nullopt;
    // What the two differ by is rounding that neither shows.
    seen.error = std::max(seen.error, 2 * std::abs(close.z - seen.z));
  }
  if (seen.error < 1e-10 * scale) drop_noise(seen.z, seen.error);
  MeasuredZero zero;
  zero.root = {seen.z, seen.error, 1, false, {}};
  zero.root.derivative = derivative_from(series, zero.root);
  zero.near = series;
  co_return zero;
}

Steps<std::optional<MeasuredZero>> zero_from_start(ValueTable& table, Complex start,
                                                   ValueSearchOptions options) {
  const double size = start == 0.0 ? 1 : std::abs(start);
  co_await table.fetch_one(start);
  const double radius = std::max(kFirstCircle * std::min(size, 1.0), 1e-9 * size);
  const CircleSeries first = co_await parabola_at(table, start, radius, std::max(size, 1.0));
  const double reach = std::max(0.5, size / 4);
  const Approach way = co_await approach(table, first, reach);
  options.most_values = kMostStartValues;
  std::optional<MeasuredZero> zero;
  if (way.arrived) {
    const double scale = std::max({std::abs(way.z), size, 16 * first.radius});
    zero = co_await zero_at_end(table, way.z, first.radius, scale, options);
  }
  // The steps may have stalled at a cut, or crept down a slope.
  if (!zero) zero = co_await search_round(table, start, reach, options);
  if (zero) zero->root.steps = way.steps;
  co_return zero;
}

}  // namespace qzeros
