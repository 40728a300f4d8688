// Four values on a small circle give the root, the slope there, and from the curvature the distance
// to the next root. A step is taken if its middle and its end lie well within that distance of
// where they were expected, and if the slope changes little. Two roots that swap places change its
// sign.
#include "solver/follow/by_values.hpp"

#include <algorithm>
#include <numeric>

#include "qzeros/function/errors.hpp"
#include "solver/values/start.hpp"

namespace qzeros {
namespace {

constexpr double kCircleInClearance =
    0.03;  // Wide against noise, and narrow enough for a parabola.
constexpr double kFirstClearanceInErrors = 300;
constexpr double kFirstGrowth = 8;
constexpr double kMostMissInClearance = 0.1;
constexpr double kMostLogSlopeChange = 0.4;  // In half a step.
constexpr double kFirstStep = 1e-3;  // Of the whole way: the first step has no velocity to go by.
constexpr double kLeastValueStep = 1e-13;  // Of that and |k|; doubles allow little less.
constexpr int kMostValueSteps = 20'000;

struct Glimpse {
  Complex z;
  Complex log_slope;
  double clearance = 0;  ///< 0 if no root was seen.
};

Glimpse look(const ValuesAt& f, Complex guess, double k, double clearance, double growth = 2) {
  const double radius = kCircleInClearance * clearance;
  if (!is_finite(guess)) return {};
  ValueTable table;
  const CircleSeries series = run_to_end(series_on_circle(table, guess, radius, 4, {}, 1), table,
                                         [&](const auto& points) { return f(points, k); });
  const std::vector<Complex>& c = series.c;
  Complex w = -c[0] / c[1];
  w -= c[2] * w * w / (c[1] + 2.0 * c[2] * w);
  if (!is_finite(w) || std::isnan(series.clearance())) return {};
  return {guess + radius * w,
          std::log((c[1] + 2.0 * c[2] * w) / radius) + series.unit * std::numbers::ln2,
          std::min({series.clearance(), growth * clearance, 1 + std::abs(guess)})};
}

FollowedRoot arrived_at(const Root& root) {
  FollowedRoot result{FollowedRoot::Fate::kArrived, root.z, root.error, root.order};
  result.derivative = root.derivative;
  return result;
}

class ValueWalker {
 public:
  ValueWalker(const ValuesAt& f, Noise noise, double k, Complex z, double error, double range)
      : f_(f), noise_(noise), k_(k), range_(range), step_(kFirstStep * range) {
    // The function's scale is unknown, and on too wide a circle its values say nothing. So the
    // circles grow from the root's error, until they agree on the clearance, and noise no longer
    // hides it.
    double size = std::max({kFirstClearanceInErrors * error, 1e-7 * std::abs(z), 1e-100});
    for (;; size *= kFirstGrowth) {
      const Glimpse seen = look(f, z, k, size, kInfinity);
      if (!(seen.clearance > 2 * here_.clearance)) break;
      here_ = seen;
    }
    for (double tried = kInfinity; here_.clearance < tried / 2 && here_.clearance > error;) {
      tried = here_.clearance;
      here_ = look(f, z, k, tried);
    }
    here_.z = z;
  }

  FollowedRoot go_to(double target) {
    while (k_ != target && here_.clearance > 0 && ++steps_ < kMostValueSteps &&
           step_ > kLeastValueStep * (std::abs(k_) + std::min(range_, 1.0))) {
      throw_if_stopped();
      step(std::abs(target - k_) <= step_ ? target : k_ + std::copysign(step_, target - k_));
    }
    FollowedRoot result{FollowedRoot::Fate::kLost, here_.z};
    result.lost_at = k_;
    if (k_ != target || !(here_.clearance > 0)) return result;
    ValueTable table;
    const auto zero = run_to_end(
        measure_zero(table, here_.z, kCircleInClearance * here_.clearance, noise_, here_.clearance),
        table, [&](const auto& points) { return f_(points, k_); });
    return zero ? arrived_at(zero->root) : result;
  }

 private:
  double strain(const Glimpse& seen, Complex guess, Complex other_slope, double steps) const {
    if (!(seen.clearance > 0)) return kInfinity;
    const Complex change = seen.log_slope - other_slope;
    return std::max(std::sqrt(std::abs(seen.z - guess) /
                              (kMostMissInClearance * std::min(seen.clearance, here_.clearance))),
                    std::hypot(change.real(), std::remainder(change.imag(), 2 * kPi)) /
                        (steps * kMostLogSlopeChange));
  }

  void step(double k) {
    const double length = std::abs(k - k_);
    const Complex guess = here_.z + velocity_ * (k - k_);
    const Glimpse end = look(f_, guess, k, here_.clearance);
    double worst = strain(end, guess, here_.log_slope, 2);
    if (worst < 1) {
      const Complex between = (here_.z + end.z) / 2.0;
      const Glimpse middle =
          look(f_, between, (k_ + k) / 2, std::min(here_.clearance, end.clearance));
      worst = std::max({worst, strain(middle, between, here_.log_slope, 1),
                        strain(middle, between, end.log_slope, 1)});
    }
    if (!(worst < 1)) {
      step_ = length / 3;
      return;
    }
    velocity_ = (end.z - here_.z) / (k - k_);
    step_ = std::max(length < step_ ? step_ : 0, length * std::min(0.7 / worst, 3.0));
    here_ = end;
    k_ = k;
  }

  const ValuesAt& f_;
  Noise noise_;
  double k_, range_, step_;
  Glimpse here_;
  Complex velocity_;
  int steps_ = 0;
};

}  // namespace

std::vector<FollowedRoot> follow_by_values(const ValuesAt& f, Noise noise, double first,
                                           const Root& root, const std::vector<double>& values) {
  std::vector<FollowedRoot> results(values.size(), arrived_at(root));
  for (const double direction : {1, -1}) {
    std::vector<std::size_t> places(values.size());
    std::iota(places.begin(), places.end(), 0);
    const auto way = [&](std::size_t i) { return direction * (values[i] - first); };
    std::erase_if(places, [&](std::size_t i) { return way(i) <= 0; });
    std::ranges::stable_sort(places, {}, way);
    if (places.empty()) continue;
    ValueWalker walker(f, noise, first, root.z, root.error, way(places.back()));
    for (const std::size_t i : places) {
      results[i] = walker.go_to(values[i]);
      results[i].first_unproved = first;
    }
  }
  return results;
}

}  // namespace qzeros
