#include "solver/values/probes.hpp"

#include <algorithm>

namespace qzeros {
namespace {

// Three of six values fit a parabola, and the other three measure the noise.
constexpr int kProbePoints = 6;
constexpr int kProbePointsWithSlopes = 3;
// Times the measured noise. Random noise passes this once in 200,000 times.
constexpr double kNoiseBound = 8;
constexpr double kMostProbeBend = 0.25;  // With more, another root is near the circle.
constexpr double kMostProbeError = 0.5;  // In radii.
constexpr double kFarthestMove = 20;     // In radii. From so far, a second circle is tried.
constexpr int kMostProbeRounds = 3;
constexpr double kSmallerCircle =
    30;  // Times the error; it must gain as much to be worth its values.

// Of a patch's thickness. Curvature falls 64 times faster between them than a true ∂f/∂z̄ does.
constexpr std::array kTestRadii{0x1p-10, 0x1p-16};
constexpr double kHopelessNoise =
    0.02;  // Its largest values pass the highest level that a fit takes.
constexpr double kPlainDependence = 0.05;  // Less is left to count as noise.

// Of a patch's thickness. On so small a circle an analytic function is a parabola to rounding
// error.
constexpr double kNoiseRadius = 0x1p-18;
constexpr double kLevelOverNoise =
    300;  // The largest error of a fit is far above one typical error.
// An adaptive solver's error is smooth at that scale, but is not analytic. Below this level that
// cannot be told from rounding.
constexpr double kLeastSmoothLevel = 1e-6;

constexpr int kJumpHalvings = 24;    // A smooth change has then fallen to 1e-7 of what it was.
constexpr double kLeastJump = 1e-3;  // Of the value. A fit takes a smaller one for noise.

double relative_change(const Scaled& x, const Scaled& y) {
  const double unit = std::max(x.exponent, y.exponent);
  return std::abs(x.in_units(unit) - y.in_units(unit)) /
         (std::abs(x.in_units(unit)) + std::abs(y.in_units(unit)));
}

}  // namespace

std::vector<Complex> fourier(const std::vector<Complex>& values) {
  const auto n = static_cast<double>(values.size());
  std::vector<Complex> coefficients(values.size());
  for (std::size_t p = 0; p < values.size(); ++p) {
    for (std::size_t j = 0; j < values.size(); ++j)
      coefficients[p] +=
          values[j] * std::polar(1 / n, -2 * kPi * static_cast<double>(j * p % values.size()) / n);
  }
  return coefficients;
}

void add_circle(Complex centre, double radius, int count, std::vector<Complex>& points) {
  for (int j = 0; j < count; ++j)
    points.push_back(centre + std::polar(radius, 2 * kPi * j / count));
}

std::vector<Complex> RootProbe::circle() const {
  std::vector<Complex> points;
  add_circle(centre_, radius_, slopes_ ? kProbePointsWithSlopes : kProbePoints, points);
  return points;
}

RootProbe::Estimate RootProbe::from_values(const ValueTable& table) const {
  const std::vector<Complex> points = circle();
  const double unit = others_.divide(table.at(points[0]).value, points[0]).exponent;
  std::vector<Complex> values;
  for (const Complex z : points) {
    const Complex value = others_.divide(table.at(z).value, z).in_units(unit);
    values.push_back(order_ > 0 ? value : 1.0 / value);
  }
  // The points are rounded, so each value is moved along the slope to where its point should be.
  const Complex slope = fourier(values)[1];
  for (std::size_t j = 0; j < points.size(); ++j)
    values[j] -= slope * ((points[j] - centre_) / radius_ -
                          std::polar(1.0, 2 * kPi * static_cast<double>(j) / kProbePoints));
  const std::vector<Complex> c = fourier(values);
  if (!(std::abs(c[2]) < kMostProbeBend * std::abs(c[1]))) return {};
  Complex w = -c[0] / c[1];
  for (int i = 0; i < 3 && std::abs(w) < 1; ++i)
    w -= (c[0] + w * (c[1] + w * c[2])) / (c[1] + 2.0 * w * c[2]);
  return {w, kNoiseBound * std::sqrt(std::norm(c[3]) + std::norm(c[4]) + std::norm(c[5])) /
                 std::abs(c[1])};
}

// Each point gives a Newton step. Their spread holds the noise, the curvature, and any fault of the
// derivative.
RootProbe::Estimate RootProbe::from_slopes(const ValueTable& table) const {
  std::vector<Complex> ends;
  for (const Complex z : circle())
    ends.push_back((z - centre_ -
                    static_cast<double>(order_) / (table.at(z).log_slope - others_.log_slope(z))) /
                   radius_);
  const std::vector<Complex> c = fourier(ends);
  return {c[0], 4 * kNoiseBound * std::sqrt(std::norm(c[1]) + std::norm(c[2]))};
}

bool RootProbe::advance(ValueTable& table) {
  if (rounds_ > 0) {
    const Estimate estimate = slopes_ ? from_slopes(table) : from_values(table);
    const double move = std::abs(estimate.offset);
    const bool sound = estimate.error < kMostProbeError && move < kFarthestMove;
    if (sound) centre_ += radius_ * estimate.offset;
    if (sound && move < 0.5) {
      const double rounding = kEpsilon * std::abs(centre_);
      const double error = radius_ * (estimate.error + 4 * kEpsilon) + rounding;
      if (!root_ || error < root_->error) root_ = {centre_, error, order_, false, {}};
      // The error may be that of the parabola, and then a smaller circle does better.
      const double smaller = kSmallerCircle * error;
      if (error < kSmallerCircle * rounding || kSmallerCircle * smaller > radius_ ||
          rounds_ == kMostProbeRounds)
        return true;
      radius_ = smaller;
    }
    if ((!sound && !std::exchange(slopes_, false)) || rounds_ == kMostProbeRounds) return true;
  }
  radius_ = std::min(radius_, room_(centre_));
  if (!(radius_ > 0)) return true;
  ++rounds_;
  refused_ = !table.want(circle(), slopes_);
  return refused_;
}

std::vector<Complex> analytic_test_points(const Patch& patch) {
  std::vector<Complex> points;
  for (const double radius : kTestRadii)
    add_circle(patch.inner_point(), radius * patch.thickness(), 4, points);
  return points;
}

Obstruction test_analytic(const Patch& patch, const ValueTable& table) {
  const std::vector<Complex> points = analytic_test_points(patch);
  const double unit = table.at(points[0]).value.exponent;
  std::array<std::vector<Complex>, 2> c;
  for (std::size_t i = 0; i < points.size(); ++i)
    c.at(i / 4).push_back(table.at(points[i]).value.in_units(unit));
  for (std::vector<Complex>& circle : c) circle = fourier(circle);
  const auto noisy = [](const std::vector<Complex>& x) {
    return std::abs(x[2]) + std::abs(x[3]) > kHopelessNoise * std::abs(x[0]);
  };
  // The last coefficient is that of the conjugate.
  const Complex wide = c[0][3] / kTestRadii[0];
  const Complex narrow = c[1][3] / kTestRadii[1];
  const bool conjugate = std::abs(wide - narrow) < 0.1 * std::abs(wide) &&
                         std::abs(c[1][3]) > kPlainDependence * std::abs(c[1][1]) &&
                         std::abs(narrow) * patch.size() / patch.thickness() >
                             kPlainDependence * std::abs(c[1][0]) / 8;
  if (conjugate) return {Obstacle::kNotAnalytic, patch.inner_point()};
  return {noisy(c[0]) && noisy(c[1]) ? Obstacle::kNoise : Obstacle::kNone, patch.inner_point()};
}

std::vector<Complex> noise_test_points(const Patch& patch, const Edge& edge) {
  std::vector<Complex> points;
  const double radius = kNoiseRadius * patch.thickness();
  for (const Complex z : {edge.weakest_point(), patch.inner_point()})
    add_circle(z, radius, 4, points);
  return points;
}

bool shows_noise(const std::vector<Complex>& points, const ValueTable& table, double level) {
  for (std::size_t first = 0; first < points.size(); first += 4) {
    std::vector<Complex> values, places;
    for (std::size_t i = first; i < first + 4; ++i) {
      values.push_back(table.at(points[i]).value.in_units(table.at(points[first]).value.exponent));
      places.push_back(points[i] - points[first]);
    }
    const std::vector<Complex> c = fourier(values);
    const std::vector<Complex> rounded = fourier(places);
    const double rough = std::abs((c[3] - c[1] * rounded[3] / rounded[1]) / c[0]);
    if (rough * kLevelOverNoise > level ||
        (level > kLeastSmoothLevel && 10 * rough / kNoiseRadius > level))
      return true;
  }
  return false;
}

bool JumpProbe::advance(ValueTable& table) {
  auto& [from, to] = ends_;
  if (halvings_ > 0) {
    const Complex middle = (from + to) / 2.0;
    const double first = relative_change(table.at(from).value, table.at(middle).value);
    const double second = relative_change(table.at(middle).value, table.at(to).value);
    (first > second ? to : from) = middle;
    if (!(std::max(first, second) > kLeastJump)) return true;
    if (2 * halvings_ > kJumpHalvings && 10 * std::min(first, second) > std::max(first, second))
      ++ragged_;
    if (halvings_ == kJumpHalvings) {
      finding_ = {4 * ragged_ > kJumpHalvings ? Obstacle::kNoise : Obstacle::kJump, middle};
      return true;
    }
  }
  ++halvings_;
  const std::array middle{(from + to) / 2.0};
  return !table.want(middle);
}

}  // namespace qzeros
