// Once its roots are divided out, the quotient of f and its fit is analytic, so it is as close to 1
// inside the zone as on the edge. What is left of the error of f' comes from the roots: one that
// is off by e changes it by e over the distance to that root, and by e over its distance to the
// edge.
#include "solver/find/derivative.hpp"
#include "solver/values/model.hpp"

namespace qzeros {
namespace {

constexpr double kFitSlopeCover = 8 * kNoiseCover;  // Between its samples a fit errs by more.
// The roots just outside the edge have no radius, and a fit places them worse than those inside.
constexpr double kBesideCover = 16;
constexpr double kOwnRadii = 4;  // Within so many radii, a candidate may stand for the root.

}  // namespace

Derivative FitModel::derivative_at(const Root& root) const {
  if (is_power() || std::abs(root.order) != 1) return {};
  KnownPart rest = known_;
  const bool divided_out = std::erase_if(rest.roots, [&](const Root& x) {
                             return x.z == root.z && x.order == root.order;
                           }) == 1;
  const auto own = divided_out
                       ? candidates_.inside.end()
                       : std::ranges::find_if(candidates_.inside, [&](const Candidate& c) {
                           return c.simple() && c.order() == root.order &&
                                  std::abs(c.z - root.z) < kOwnRadii * c.radius + root.error;
                         });
  if (!divided_out && own == candidates_.inside.end()) return {};
  const Complex z = divided_out ? root.z : own->z;

  const double gap = zone_->perimeter() / static_cast<double>(edge_.points().size());
  // A named pole has no error of its own, and may be as far off as the fit would not notice.
  const auto error_of = [&](const Root& x) {
    return kEpsilon * std::abs(x.z) +
           (x.error > 0 ? x.error : kPairMargin * error() * edge_.view_distance(x.z));
  };
  const auto to_edge = [&](Complex x) { return std::max(std::abs(zone_->depth(x)), gap / 2); };
  double relative = kFitSlopeCover * error() * edge_.blur();
  const auto add_other = [&](Complex x, double off, int order) {
    relative += std::abs(order) * off * (2 / std::abs(x - z) + 1 / to_edge(x));
  };
  for (const Root& x : rest.roots) add_other(x.z, error_of(x), x.order);
  for (const Root& x : candidates_.noise_pairs) add_other(x.z, x.error, 1);
  for (auto c = candidates_.inside.begin(); c != candidates_.inside.end(); ++c) {
    if (c != own) add_other(c->z, c->radius, c->zeros + c->poles);
  }

  // The true root may be so far from z.
  const double off = error_of(root) + (divided_out ? 0 : own->radius + std::abs(z - root.z));
  for (const Root& x : candidates_.beside) add_other(x.z, kBesideCover * off, x.order);
  const auto fitted = [&](Complex x) {
    const Complex w = (x - zone_->centre()) / zone_->size();
    if (divided_out) return fit_(w);
    const Complex slope = fit_.slope(w, root.order) / zone_->size();
    return root.order > 0 ? slope : 1.0 / slope;
  };
  const Complex here = fitted(z);
  relative += off * (1 / to_edge(z) + std::abs(rest.log_slope(z))) +
              2 * std::abs(fitted(z + off) / here - 1.0);
  const Scaled over_known = rest.divide(Scaled{1}, z);
  const double log_known = over_known.exponent * std::numbers::ln2;
  return derivative_of(here * std::polar(1.0, log_unit_.imag()) / over_known.mantissa,
                       log_unit_.real() - log_known,
                       relative + 4 * kEpsilon * (std::abs(log_unit_) + std::abs(log_known)));
}

}  // namespace qzeros
