#include "solver/values/probes.hpp"

#include "solver/find/derivative.hpp"
#include "solver/find/polynomial.hpp"

namespace qzeros {
namespace {

// Three of six values fit a parabola, and the other three measure the noise.
constexpr int kProbePoints = 6;
constexpr int kProbePointsWithSlopes = 3;
// Points that mirror each other in the real axis would have the same rounding errors.
constexpr double kCircleTurn = 0.17;
constexpr std::size_t kNoiseTerms = 3;
constexpr double kMostProbeBend = 0.25;  // With more, another root is near the circle.
constexpr double kMostProbeError = 0.5;  // In radii.
constexpr double kFarthestMove = 20;     // Likewise.

/// `offset` and `error` are in radii.
Sighting sighting(Complex centre, double radius, Complex offset, double error, double log_slope) {
  if (!(error < kMostProbeError && std::abs(offset) < kFarthestMove)) return {};
  const Complex z = centre + radius * offset;
  return {z,
          radius * (error + 4 * kEpsilon) * std::max(1.0, 2 * std::pow(std::abs(offset), 3)) +
              kEpsilon * std::abs(z),
          log_slope};
}

/// On so small a circle f/(z - root)^order is nearly constant. Its spread bounds what is not.
Sighting with_derivative(Sighting seen, const ValueTable& table, const std::vector<Complex>& points,
                         double radius, int order) {
  const KnownPart own{{{seen.z, 0, order, false, {}}}};
  const Scaled first = own.divide(table.at(points[0]).value, points[0]);
  Complex mean;
  double spread = 0;
  for (const Complex z : points) {
    const Complex value = own.divide(table.at(z).value, z).in_units(first.exponent);
    mean += value / static_cast<double>(points.size());
    spread += std::abs(value / first.mantissa - 1.0);
  }
  seen.derivative = derivative_of(mean, first.exponent * std::numbers::ln2, spread);
  seen.radius = radius;
  return seen;
}

}  // namespace

std::vector<Complex> fourier(const std::vector<Complex>& values) {
  const auto n = static_cast<double>(values.size());
  std::vector<Complex> coefficients(values.size());
  for (std::size_t p = 0; p < values.size(); ++p) {
    for (std::size_t j = 0; j < values.size(); ++j)
      coefficients[p] +=
          values[j] * std::polar(1 / n, -2 * kPi * static_cast<double>(j * p % values.size()) / n);
    coefficients[p] *= std::polar(1.0, -kCircleTurn * static_cast<double>(p));
  }
  return coefficients;
}

std::vector<Complex> circle_points(Complex centre, double radius, int count) {
  std::vector<Complex> points;
  points.reserve(count);
  for (int j = 0; j < count; ++j)
    points.push_back(centre + std::polar(radius, kCircleTurn + 2 * kPi * j / count));
  return points;
}

std::pair<Complex, Complex> CircleSeries::at(Complex w, std::size_t dropped) const {
  return horner(std::span(c).first(c.size() - dropped), w);
}

// The cubic term counts where symmetry cancels the square.
double CircleSeries::clearance() const {
  return radius / std::max(std::abs(c[2] / c[1]), std::sqrt(std::abs(c[3] / c[1])));
}

Steps<CircleSeries> series_on_circle(ValueTable& table, Complex centre, double radius, int count,
                                     KnownPart others, int order) {
  const std::vector<Complex> points = circle_points(centre, radius, count);
  const std::vector<PointData> data = co_await table.fetch(points);
  double unit = -kInfinity;
  std::vector<Scaled> divided;
  for (std::size_t j = 0; j < points.size(); ++j) {
    if (divided.emplace_back(others.divide(data[j].value, points[j])).usable())
      unit = std::max(unit, divided.back().exponent);
  }
  std::vector<Complex> values;
  for (const Scaled& x : divided) {
    const Complex value = x.mantissa == 0.0 ? 0.0 : x.in_units(unit);
    values.push_back(order > 0 ? value : 1.0 / value);
  }
  // The points are rounded, so each value is moved along the slope to where its point should be.
  const Complex slope = fourier(values)[1];
  const std::vector<Complex> exact = circle_points(0, 1, count);
  for (std::size_t j = 0; j < points.size(); ++j)
    values[j] -= slope * ((points[j] - centre) / radius - exact[j]);
  co_return CircleSeries{centre, radius, fourier(values), unit};
}

Sighting root_of(const CircleSeries& series) {
  const std::vector<Complex>& c = series.c;
  const std::size_t terms = c.size() - kNoiseTerms;
  double bend = 0, noise = 0;
  for (std::size_t p = 2; p < terms; ++p) bend += std::abs(c[p]) * static_cast<double>(p) / 2;
  for (std::size_t p = terms; p < c.size(); ++p) noise += std::norm(c[p]);
  if (!(bend < kMostProbeBend * std::abs(c[1]))) return {};
  Complex w = -c[0] / c[1], slope = c[1];
  for (int i = 0; i < 6 && std::abs(w) * bend < std::abs(c[1]) / 4; ++i) {
    Complex value;
    std::tie(value, slope) = series.at(w, kNoiseTerms);
    w -= value / slope;
  }
  return sighting(series.centre, series.radius, w, kNoiseBound * std::sqrt(noise) / std::abs(slope),
                  std::log(std::abs(slope) / series.radius) + series.unit * std::numbers::ln2);
}

// Values that move the zero by e change the slope by e/(radius·(1 - |w|)²), by Cauchy's estimate.
// Taking it at a point that is off by e does less, as the series bends little.
Derivative derivative_from(const CircleSeries& series, const Root& zero) {
  const Complex w = (zero.z - series.centre) / series.radius;
  return derivative_of(series.at(w, kNoiseTerms).second / series.radius,
                       series.unit * std::numbers::ln2,
                       2 * zero.error / (series.radius * std::pow(1 - std::abs(w), 2)));
}

Steps<Sighting> probe(ValueTable& table, Complex centre, double radius, KnownPart others, int order,
                      bool slopes) {
  if (!slopes) {
    const CircleSeries series =
        co_await series_on_circle(table, centre, radius, kProbePoints, others, order);
    Sighting seen = root_of(series);
    // What was divided out counts as it is on the circle, where the values were taken.
    double least = kInfinity;
    const std::vector<Complex> points = circle_points(centre, radius, kProbePoints);
    for (const Complex z : points)
      least = std::min(least, table.at(z).value.log_abs() - std::log(std::abs(z - seen.z)));
    seen.log_slope = least;
    co_return with_derivative(seen, table, points, radius, order);
  }
  // Each point gives a Newton step. Their spread holds the noise, the curvature, and any fault of
  // the derivative.
  const std::vector<Complex> points = circle_points(centre, radius, kProbePointsWithSlopes);
  const std::vector<PointData> data = co_await table.fetch(points, true);
  std::vector<Complex> ends;
  for (std::size_t j = 0; j < points.size(); ++j) {
    const Complex step =
        static_cast<double>(order) / (data[j].log_slope - others.log_slope(points[j]));
    ends.push_back((points[j] - centre - step) / radius);
  }
  const std::vector<Complex> c = fourier(ends);
  const Sighting seen =
      sighting(centre, radius, c[0], 4 * kNoiseBound * std::sqrt(std::norm(c[1]) + std::norm(c[2])),
               data[0].value.log_abs() - std::log(radius * (1 + std::abs(c[0]))));
  co_return with_derivative(seen, table, points, radius, order);
}

}  // namespace qzeros
