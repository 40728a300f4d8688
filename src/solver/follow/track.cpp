#include "solver/follow/track.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/find/polynomial.hpp"

namespace qzeros {
namespace {

constexpr double kFirstAngle = 0.3;   // So that no value lies on a line of symmetry.
constexpr double kCoverOfTerms = 10;  // Two terms of the series are all that shows the noise.
// Four values cannot show the fourth power, and the third may be small by chance.
constexpr double kUnseenTerm = 2e-3;
constexpr double kCoverOfStated = 4;
// Of a step. A knot that is nearer to the one before would only magnify their errors.
constexpr double kLeastKnotGap = 0.1;
constexpr double kLeastWayError = 1e-3;  // Of the clearance, for a point between knots.
// Of the clearance. On the last of these, a series of three terms is right to rounding.
constexpr std::array kMeasuringRadii{kLookInClearance, 3e-3, 2e-4, 1e-5};
constexpr double kQuietCircle = 1e-3;  // The most error, in radii, that needs no wider circle.

struct Stencil {
  std::array<const Knot*, 4> knots{};
  std::size_t size = 0;

  /// Adds up to `most` of the knots before that place.
  void add_earlier(const std::vector<Knot>& all, std::size_t place, double gap, std::size_t most) {
    for (double t = all[place].t; most > 0 && place > 0 && !all[place].after_jump;) {
      if (t - all[--place].t < gap) continue;
      t = (knots[size++] = &all[place])->t;
      --most;
    }
  }
  void add_later(const std::vector<Knot>& all, std::size_t place, double gap, std::size_t most) {
    for (double t = all[place].t; most > 0 && ++place < all.size() && !all[place].after_jump;) {
      if (all[place].t - t < gap) continue;
      t = (knots[size++] = &all[place])->t;
      --most;
    }
  }

  Complex at(double t, Complex Knot::*part) const {
    Complex sum;
    for (std::size_t i = 1; i < size; ++i) {
      double weight = 1;
      for (std::size_t j = 0; j < size; ++j) {
        if (j != i) weight *= (t - knots[j]->t) / (knots[i]->t - knots[j]->t);
      }
      sum += weight * (knots[i]->*part - knots[0]->*part);
    }
    return knots[0]->*part + sum;
  }
};

}  // namespace

// The root of that order of f is a simple zero of f^(1/order), whose series the values give.
std::optional<Knot> look_round(const MovingValues& f, double t, Complex centre, double radius,
                               int order, int count) {
  const double turn = 2 * kPi / count;
  std::vector<Complex> units(count), points(count), series(count);
  for (int k = 0; k < count; ++k) {
    units[k] = std::polar(1.0, kFirstAngle + k * turn);
    points[k] = centre + radius * units[k];
  }
  if (!is_finite(points[0]) || !(radius > 4 * kEpsilon * size_of(centre))) return std::nullopt;
  const std::vector<Reading> values = f(points, t);
  const Complex expected(0, order * turn);
  Complex log;
  double stated = 0;
  for (int k = 0; k < count; ++k) {
    const Complex value = std::exp(log / static_cast<double>(order));
    stated = std::max(stated, values[k].error * std::abs(value) / std::abs(order));
    Complex term = value / static_cast<double>(count);
    for (Complex& coefficient : series)
      coefficient += std::exchange(term, term * std::conj(units[k]));
    log += expected + least_turn(values[(k + 1) % count].log - values[k].log - expected);
  }
  const bool simple = std::abs(order) == 1;
  if (!simple && !(std::abs(log.imag() - 2 * kPi * order) < 1)) return std::nullopt;
  Complex w, slope;
  Complex step;
  for (int i = 0; i < 6; ++i) {
    const auto both = horner(series, w);
    slope = both.second;
    w -= step = both.first / slope;
  }
  if (!(std::abs(w) < (simple ? 1.2 : 0.6) && std::abs(step) < 1e-9)) return std::nullopt;
  const double size = std::abs(slope);
  const double tail = count == 4
                          ? kUnseenTerm * size + std::abs(series[3])
                          : kCoverOfTerms * std::max(std::abs(series[3]), std::abs(series[4]));
  Knot knot;
  knot.t = t;
  knot.z = centre + radius * w;
  knot.clearance =
      radius * std::min(size / std::abs(series[2]), std::sqrt(size / std::abs(series[3])));
  knot.error = radius * ((tail + kCoverOfStated * stated) / size + 4 * kEpsilon) +
               2 * kEpsilon * std::abs(knot.z);
  knot.log_slope = static_cast<double>(order) * std::log(slope / radius) + values[0].log;
  knot.slope_error = 2 * knot.error / radius;
  if (!is_finite(knot.log_slope) || !std::isfinite(knot.error)) return std::nullopt;
  return knot;
}

std::pair<Complex, int> Track::expected_at(double t) const {
  Stencil stencil{{&last()}, 1};
  stencil.add_earlier(knots, knots.size() - 1, kLeastKnotGap * (t - last().t), 3);
  if (stencil.size == 1) return {last().z + velocity * (t - last().t), 1};
  return {stencil.at(t, &Knot::z), static_cast<int>(stencil.size)};
}

Knot Track::interpolated(double t) const {
  const auto later = std::ranges::lower_bound(knots, t, {}, &Knot::t);
  if (later == knots.end() || later == knots.begin() || later->t == t) {
    Knot knot = later == knots.end() ? last() : *later;
    knot.met = knot.met && knot.clearance == 0;
    return knot;
  }
  const auto place = static_cast<std::size_t>(later - knots.begin());
  const Knot& before = knots[place - 1];
  Stencil stencil{{&before, &*later}, 2};
  if (!later->after_jump) {
    const double gap = kLeastKnotGap * (later->t - before.t);
    stencil.add_later(knots, place, gap, 1);
    stencil.add_earlier(knots, place - 1, gap, 4 - stencil.size);
  }
  Knot knot;
  knot.t = t;
  knot.z = stencil.at(t, &Knot::z);
  knot.log_slope = stencil.at(t, &Knot::log_slope);
  knot.clearance = std::min(before.clearance, later->clearance);
  knot.met = later->met;
  knot.error = std::max(before.error, later->error) + std::max(before.miss, later->miss) +
               kLeastWayError * knot.clearance;
  return knot;
}

Knot Track::measured(const MovingValues& f, double t) const {
  Knot best = interpolated(t);
  if (best.met) return best;
  const double clearance = best.clearance;
  Complex centre = best.z;
  const auto take = [&](double radius) {
    const auto seen = look_round(f, t, centre, radius, order, 5);
    if (!seen || seen->error >= best.error + (best.slope_error == kInfinity ? clearance : 0))
      return false;
    best = *seen;
    best.clearance = clearance;
    centre = best.z;
    return true;
  };
  best.slope_error = kInfinity;
  if (std::abs(order) == 1) {
    const Complex step =
        std::exp(static_cast<double>(order) * (f({centre}, t)[0].log - best.log_slope));
    if (std::abs(step) < kLookInClearance * clearance) centre -= step;
    const double noise = std::max(blur, kEpsilon * std::abs(centre));
    const double radius = clearance * std::clamp(std::cbrt(noise / clearance) / 2,
                                                 kMeasuringRadii.back(), kLookInClearance);
    if (take(radius) && best.error < kQuietCircle * radius) return best;
  }
  for (const double part : kMeasuringRadii) {
    if (!take(part * clearance) && part < kMeasuringRadii[1]) break;
  }
  return best;
}

}  // namespace qzeros
