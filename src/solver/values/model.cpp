#include "solver/values/model.hpp"

#include <array>

namespace qzeros {
namespace {

// Of the mean gap. Closer samples, of smaller neighbours or of the audit, only test the fit.
constexpr double kLeastFittedGap = 0.3;
constexpr double kStatedNoiseCover =
    3;  // A fit meets noisy values only to a few times their noise.
constexpr double kExplainedCover = 30;
// Less may be rounding, or come from a pair below `least_pair` that lies close to the value.
constexpr double kLeastMiss = 3e-10;

// Round a high power the phase turns one way, so a step may be up to nearly a whole turn.
constexpr std::array kLowestSteps{-0.7, 0.7 - 2 * kPi};
constexpr std::size_t kPowerFitPoints = 32;  // So few that the try costs little where it fails.
constexpr double kPowerFitError = 1e-9;

}  // namespace

Steps<Edge> sample_edge(const SearchContext& context, const Zone& zone, int samples,
                        std::vector<Root> known, Noise noise) {
  zone.sample(samples);
  const std::vector<Loop> loops = zone.loops(kLeastFittedGap * zone.perimeter() / samples);
  co_await context.table.fetch(points_of(loops));
  // A root far away is a smooth factor, which the fit takes with the rest.
  std::erase_if(known, [&](const Root& x) { return zone.depth(x.z) < -2 * zone.size(); });
  co_return Edge(zone, loops, context.table, known, noise);
}

FitModel FitModel::rational(const Zone& zone, const Edge& edge) {
  FitModel model(zone, edge, fit_rational(edge.points(), edge.aim()));
  model.log_unit_ = edge.log_unit();
  return model;
}

// A root of a high order m needs a high degree, and its values differ too widely. But if it is
// alone, the m-th root of the function is analytic, and has a simple one.
std::optional<FitModel> FitModel::power(const SearchContext& context, const Zone& zone,
                                        const Edge& edge) {
  for (const double lowest_step : kLowestSteps) {
    const auto [order, log_unit, points] = edge.as_power(lowest_step, kPowerFitPoints);
    const int count = std::abs(order);
    if (count < kLeastHighOrder) continue;
    FitModel model(zone, edge, fit_rational(points, edge.aim() / count));
    if (!(model.fit_.error < std::max(kPowerFitError, edge.aim()))) continue;
    const double error = model.error();
    Candidates& found = model.candidates_ =
        candidates_of(model.fit_, zone, context.piece, edge, error, 0);
    if (found.inside.size() != 1 || !found.inside[0].simple() || !found.beside.empty() ||
        found.inside[0].order() * order < 0)
      continue;
    Candidate& root = found.inside[0];
    root.error_as_one = root.radius;
    root.radius = zone.size() * std::pow(kPairMargin * count * error, 1.0 / count);
    (order > 0 ? root.zeros : root.poles) = count;
    std::tie(model.power_, model.log_unit_, model.known_.rate) = std::tuple(count, log_unit, 0.0);
    return model;
  }
  return std::nullopt;
}

bool FitModel::meets_aim() const {
  return fit_.error <= std::max(kExactFit, kStatedNoiseCover * edge_.aim());
}

void FitModel::accept(const SearchContext& context) {
  candidates_ = candidates_of(fit_, *zone_, context.piece, edge_, error(),
                              least_radius(zone_->centre(), 1, context.size) / 8);
}

Complex FitModel::residual(Complex z, const Scaled& value) const {
  const Scaled fitted{fit_((z - zone_->centre()) / zone_->size())};
  const Complex log = fitted.normalised().log();
  return log_difference(known_.divide(value, z).log(),
                        log_unit_ + static_cast<double>(power_) * log);
}

// By the maximum principle the relative error inside is no larger than on the edge, but for a
// factor from each root, which is 1 on the edge and grows towards the root.
std::optional<Complex> FitModel::unexplained(const ValueTable& table) const {
  const double gap = zone_->perimeter() / static_cast<double>(edge_.points().size());
  std::vector<Root> roots = candidates_.beside;
  for (const Candidate& c : candidates_.inside)
    roots.push_back({c.z, c.radius, c.zeros + c.poles, false, {}});
  std::vector<double> depths;
  depths.reserve(roots.size());
  for (const Root& root : roots) depths.push_back(std::max(zone_->depth(root.z), gap));
  for (const auto& [z, value] : table.within(zone_->box())) {
    const double depth = zone_->depth(z);
    if (depth < -zone_->rounding() || !value.usable()) continue;
    double allowed =
        kLeastMiss + kExplainedCover * (error() * edge_.blur() + blur_at(z, known_.roots));
    allowed += blur_at(z, candidates_.noise_pairs);
    for (std::size_t i = 0; i < roots.size() && allowed < 1; ++i) {
      const double distance = std::max(std::abs(z - roots[i].z) - roots[i].error, 0.0);
      allowed *= std::pow(1 + 4 * std::max(depth, gap) * depths[i] / (distance * distance),
                          std::abs(roots[i].order) / 2.0);
    }
    if (allowed < 1 && !(std::abs(residual(z, value)) <= allowed)) return z;
  }
  return std::nullopt;
}

}  // namespace qzeros
