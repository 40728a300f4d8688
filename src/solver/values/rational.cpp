#include "solver/values/rational.hpp"

#include <algorithm>

#include "solver/find/polynomial.hpp"
#include "solver/values/least_squares.hpp"

namespace qzeros {
namespace {

// Each node has two unknowns, and a fit that uses more of the points than this tells nothing of
// noise.
constexpr double kMostNodes = 0.45;
constexpr std::size_t kHighestFitDegree = 40;  // A fit's work grows like its cube.
// Of the distance to the next point. A node with a pole so near speaks for itself alone.
constexpr double kLoneNode = 0.05;
constexpr double kLeastTrace = 100;  // Times the error of the fit.
constexpr double kLeastColumn = 1e-30;
constexpr std::size_t kLevelDegrees =
    7;  // A smooth function gains more than kLevelGain in so many.
constexpr double kLevelGain = 3;
// Above this, a fit that stands still has not yet begun to converge.
constexpr double kHighestLevel = 0.05;
// A fit of noise is not much closer at its own points than at others. One that misses a feature is.
constexpr double kMostOverfit = 20;
constexpr int kMostAberthSweeps =
    60;  // Simple roots take ten, and a multiple one three for each digit.
constexpr double kFarRoot = 30;
constexpr int kCirclePoints = 64;  // Roots at twice or half the radius then leave 2^-64.

struct Sums {
  Complex value, slope, node_slope;
  double size = 0;
};

Sums sums_at(const Barycentric& p, Complex z) {
  Sums sums;
  for (std::size_t j = 0; j < p.nodes.size(); ++j) {
    const Complex over = inverse(z - p.nodes[j]);
    const Complex term = times(p.weights[j], over);
    sums.value += term;
    sums.slope -= times(term, over);
    sums.node_slope += over;
    sums.size += size_of(term);
  }
  return sums;
}

/// The greedy steps of the method, one node at a time.
class Fitter {
 public:
  explicit Fitter(const std::vector<FitPoint>& points)
      : points_(points), qr_(points.size()), free_(points.size(), true) {}

  void add_node(std::size_t place) {
    const FitPoint& node = points_[place];
    free_[place] = false;
    if (!places_.empty()) qr_.clear_row(place);
    places_.push_back(place);
    std::vector<Complex>& cauchy = cauchy_.emplace_back(points_.size());
    std::vector<Complex> column(points_.size());
    double largest = 0;
    double& crowding = crowding_.emplace_back();
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (i != place) crowding = std::max(crowding, 1 / size_of(points_[i].z - node.z));
      if (!free_[i]) continue;
      cauchy[i] = inverse(points_[i].z - node.z);
      if (points_[i].held_out) continue;
      column[i] = times(points_[i].value - node.value, cauchy[i]) / points_[i].scale;
      largest = std::max(largest, size_of(column[i]));
    }
    units_.push_back(1 / std::max(largest, kLeastColumn));
    for (Complex& x : column) x *= units_.back();
    qr_.add_column(std::move(column));
  }

  struct Step {
    std::vector<Complex> weights;
    double own_error = 0, error = 0;
    std::size_t worst = 0, worst_of_all = 0;
  };

  Step solve() const {
    Step step{qr_.least_vector()};
    std::vector<Complex> above(points_.size()), below(points_.size());
    for (std::size_t j = 0; j < places_.size(); ++j) {
      const Complex weight = step.weights[j] *= units_[j];
      const Complex weighted = times(weight, points_[places_[j]].value);
      for (std::size_t i = 0; i < points_.size(); ++i) {
        above[i] += times(weighted, cauchy_[j][i]);
        below[i] += times(weight, cauchy_[j][i]);
      }
    }
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (!free_[i]) continue;
      double error =
          size_of(times(above[i], inverse(below[i])) - points_[i].value) / points_[i].scale;
      if (std::isnan(error)) error = kInfinity;
      if (error > step.error) std::tie(step.error, step.worst_of_all) = std::pair(error, i);
      if (!points_[i].held_out && error >= step.own_error)
        std::tie(step.own_error, step.worst) = std::pair(error, i);
    }
    count_lone_nodes(step);
    return step;
  }

  RationalFit result(const Step& step) const {
    RationalFit fit;
    fit.error = step.error;
    fit.worst = step.worst_of_all;
    for (std::size_t j = 0; j < step.weights.size(); ++j) {
      fit.denominator.nodes.push_back(points_[places_[j]].z);
      fit.numerator.weights.push_back(step.weights[j] * points_[places_[j]].value);
    }
    fit.numerator.nodes = fit.denominator.nodes;
    fit.denominator.weights = step.weights;
    return fit;
  }

 private:
  /// A node is met whatever its value, if need be by a zero and a pole beside it that no other
  /// point sees. That explains nothing, so such a node has the error that the fit has without it.
  void count_lone_nodes(Step& step) const {
    const double least_trace = kLeastTrace * std::max(step.error, kEpsilon * kLeastTrace);
    for (std::size_t j = 0; j < places_.size() && places_.size() > 1; ++j) {
      const FitPoint& node = points_[places_[j]];
      Complex above, below;
      for (std::size_t k = 0; k < places_.size(); ++k) {
        if (k == j) continue;
        const Complex term = times(step.weights[k], inverse(node.z - points_[places_[k]].z));
        above += times(term, points_[places_[k]].value);
        below += term;
      }
      const double offset = size_of(step.weights[j]) / size_of(below) * crowding_[j];
      const double error = size_of(above / below - node.value) / node.scale;
      if (offset < kLoneNode && offset * error < least_trace && error > step.error)
        std::tie(step.error, step.worst_of_all) = std::pair(error, places_[j]);
    }
  }

  const std::vector<FitPoint>& points_;
  UpdatedQr qr_;
  std::vector<bool> free_;
  std::vector<std::size_t> places_;
  std::vector<std::vector<Complex>> cauchy_;  ///< 1/(z - node), by the node.
  std::vector<double> crowding_;              ///< 1 over a node's distance to the nearest point.
  std::vector<double> units_;                 ///< The factors that bring the columns to one size.
};

}  // namespace

// A root at infinity runs off, and is let go.
std::vector<Complex> Barycentric::roots() const {
  const std::size_t count = nodes.size() - 1;
  std::vector<Complex> roots;
  roots.reserve(count);
  for (std::size_t j = 0; j < count; ++j)
    roots.push_back(
        std::polar(1.3, 0.4 + 2 * kPi * static_cast<double>(j) / static_cast<double>(count)));
  move_to_roots(roots, all_places(count), kMostAberthSweeps + static_cast<int>(nodes.size()),
                2 * kEpsilon, [&](std::size_t j) -> std::optional<FactoredValue> {
                  const Sums s = sums_at(*this, roots[j]);
                  if (size_of(s.value) < 2 * kEpsilon * s.size) return std::nullopt;
                  return FactoredValue{s.value, s.slope, s.node_slope};
                });
  std::erase_if(roots, [](Complex z) { return !(size_of(z) < kFarRoot); });
  return roots;
}

std::vector<Complex> Barycentric::power_sums(Complex centre, double radius, int highest) const {
  std::vector<Complex> sums(highest + 1);
  const int points = kCirclePoints + 2 * highest;
  for (int i = 0; i < points; ++i) {
    const Complex w = std::polar(1.0, 2 * kPi * (i + 0.3) / points);
    const Sums s = sums_at(*this, centre + radius * w);
    Complex term = (s.slope / s.value + s.node_slope) * (radius / points);
    for (Complex& sum : sums) sum += term *= w;
  }
  return sums;
}

Complex RationalFit::operator()(Complex z) const {
  Complex above, below;
  for (std::size_t j = 0; j < numerator.nodes.size(); ++j) {
    if (z == numerator.nodes[j]) return numerator.weights[j] / denominator.weights[j];
    const Complex over = inverse(z - numerator.nodes[j]);
    above += times(numerator.weights[j], over);
    below += times(denominator.weights[j], over);
  }
  return above / below;
}

Complex RationalFit::slope(Complex z, int power) const {
  const Sums above = sums_at(power > 0 ? numerator : denominator, z);
  const Sums below = sums_at(power > 0 ? denominator : numerator, z);
  return (above.slope - above.value * (below.slope / below.value)) / below.value;
}

RationalFit fit_rational(const std::vector<FitPoint>& points, double tolerance) {
  const auto own = static_cast<double>(std::ranges::count(points, false, &FitPoint::held_out));
  Fitter fitter(points);
  std::vector<Fitter::Step> steps;
  std::size_t next =
      std::ranges::max_element(
          points, {}, [](const FitPoint& x) { return x.held_out ? -1 : size_of(x.value); }) -
      points.begin();
  std::size_t best = 0;  // The last step that gained much on all before it.
  double least_own_error = kInfinity;
  bool levelled = false;
  while (!levelled && steps.size() <= kHighestFitDegree &&
         (steps.empty() || static_cast<double>(steps.size() + 1) <= kMostNodes * own)) {
    fitter.add_node(next);
    const Fitter::Step& step = steps.emplace_back(fitter.solve());
    if (step.error <= tolerance) return fitter.result(step);
    if (step.error * kLevelGain < steps[best].error) best = steps.size() - 1;
    least_own_error = std::min(least_own_error, step.own_error);
    levelled =
        steps.size() > best + kLevelDegrees && steps[best].error < kLevelGain * kHighestLevel;
    next = step.worst;
  }
  const double least = std::ranges::min(steps, {}, &Fitter::Step::error).error;
  RationalFit fit = fitter.result(
      *std::ranges::find_if(steps, [&](const auto& x) { return x.error <= 1.5 * least; }));
  fit.levelled = levelled && fit.error < kHighestLevel && kMostOverfit * least_own_error > least;
  return fit;
}

}  // namespace qzeros
