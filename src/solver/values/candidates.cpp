// A relative error τ on the edge, seen from the distance ρ, moves a lone root by τ·ρ. Other roots
// at the distances d make that worse. By Rouché's theorem the root stays within the radius r for
// which
//   r/ρ · Π max(r, d)/(ρ + d) = τ.
// For a root of the order m this is ρ·τ^(1/m). Roots whose radii come near each other form a group.
#include "solver/values/candidates.hpp"

#include <algorithm>

namespace qzeros {
namespace {

// In its radii. A root that the fit puts so near the edge is looked at, whichever side it is on.
constexpr double kDoubtfulSide = 1000;
constexpr double kApartRadii =
    6;  // Roots that are farther apart leave room for a circle round each.
constexpr double kBesideViews =
    2;  // A root that is farther out turns the phase by little in a step.

struct FitRoot {
  Complex z;
  int order;
  double view = 0;
  double radius = 0;
};

std::vector<FitRoot> roots_near(const RationalFit& fit, const Zone& zone, const Edge& edge) {
  std::vector<FitRoot> roots;
  for (const int order : {1, -1}) {
    for (const Complex w : (order > 0 ? fit.numerator : fit.denominator).roots()) {
      const Complex z = zone.centre() + zone.size() * w;
      const double depth = zone.depth(z);
      if (depth < -zone.size()) continue;
      const double view = edge.view_distance(z);
      // The view of a root far outside is its distance, so this keeps those within a few steps.
      if (depth > 0 ||
          -depth < kBesideViews *
                       edge.view_distance(z + (zone.inner_point() - z) *
                                                  (-depth / std::abs(zone.inner_point() - z))))
        roots.push_back({z, order, view});
    }
  }
  return roots;
}

std::vector<Root> take_noise_pairs(std::vector<FitRoot>& roots, double noise) {
  std::vector<Root> pairs;
  for (FitRoot& pole : roots) {
    if (pole.order >= 0) continue;
    const auto distance = [&](const FitRoot& x) {
      return x.order > 0 ? std::abs(x.z - pole.z) : kInfinity;
    };
    FitRoot& zero = *std::ranges::min_element(roots, {}, distance);
    if (!(distance(zero) < std::min(kPairMargin * noise, 0.25) * pole.view)) continue;
    pairs.push_back({pole.z, distance(zero), 1, false, {}});
    zero.order = pole.order = 0;
  }
  std::erase_if(roots, [](const FitRoot& x) { return x.order == 0; });
  return pairs;
}

double radius_of(const FitRoot& root, const std::vector<FitRoot>& all, double noise) {
  std::vector<double> distances;
  double log_product = std::log(kNoiseCover * noise * root.view);
  double to_opposite = kInfinity;
  for (const FitRoot& other : all) {
    if (&other == &root) continue;
    const double distance =
        distances.emplace_back(std::max(std::abs(other.z - root.z), kEpsilon * root.view));
    log_product += std::log1p(root.view / distance);
    if (other.order != root.order) to_opposite = std::min(to_opposite, distance);
  }
  // The nearest neighbours come within the radius one by one.
  std::ranges::sort(distances);
  double radius = std::exp(log_product);
  for (std::size_t n = 0; n < distances.size() && distances[n] < radius; ++n) {
    log_product += std::log(distances[n]);
    radius = std::exp(log_product / static_cast<double>(n + 2));
  }
  // A zero beside a pole has no count to hold it in place: only the strength of the pair is known.
  return to_opposite < radius
             ? std::max(radius, kNoiseCover * noise * root.view * root.view / to_opposite)
             : radius;
}

/// Takes out of `roots` the last one and all that are linked to it.
std::vector<FitRoot> take_group(std::vector<FitRoot>& roots) {
  std::vector<FitRoot> group{roots.back()};
  roots.pop_back();
  for (std::size_t i = 0; i < group.size(); ++i) {
    const FitRoot member = group[i];
    std::erase_if(roots, [&](const FitRoot& x) {
      const bool linked =
          std::abs(x.z - member.z) <
          kApartRadii * std::min(x.radius, member.radius) + std::max(x.radius, member.radius);
      if (linked) group.push_back(x);
      return linked;
    });
  }
  return group;
}

/// The mean of a group of zeros, or of poles, is known far better than its members are.
void locate_centre(Candidate& group, const RationalFit& fit, const Zone& zone, double view,
                   double noise) {
  const double radius = std::min(view, group.clearance / 2);
  const int count = std::abs(group.order());
  const Barycentric& p = group.zeros > 0 ? fit.numerator : fit.denominator;
  const auto sums = [&] {
    return p.power_sums((group.z - zone.centre()) / zone.size(), radius / zone.size(), count);
  };
  const std::vector<Complex> first = sums();
  if (!(std::abs(first[0] - static_cast<double>(count)) < 1e-3)) return;
  group.z += radius * first[1] / static_cast<double>(count);
  const std::vector<Complex> centred = sums();
  double allowed = kPairMargin * noise * count * view / radius;
  const double error = allowed * radius;
  for (int power = 2; power <= count; ++power) {
    if (!(std::abs(centred[power]) < (allowed *= 1 + view / radius))) return;
  }
  group.error_as_one = error;
}

}  // namespace

Candidates candidates_of(const RationalFit& fit, const Zone& zone, const Piece& piece,
                         const Edge& edge, double noise, double resolution) {
  std::vector<FitRoot> all = roots_near(fit, zone, edge);
  Candidates candidates;
  candidates.noise_pairs = take_noise_pairs(all, noise);
  for (FitRoot& root : all) root.radius = std::max(radius_of(root, all, noise), resolution);
  std::vector<FitRoot> open = all;
  while (!open.empty()) {
    const std::vector<FitRoot> members = take_group(open);
    // A multiple root at the edge is seen as a ring, part of which may lie well outside.
    if (std::ranges::none_of(members, [&](const FitRoot& x) {
          const double doubt = std::min(kDoubtfulSide * x.radius, piece.room(x.z) - 4 * x.radius);
          return zone.depth(x.z) + zone.slack() > -std::min(std::max(x.radius, doubt), x.view / 2);
        })) {
      for (const FitRoot& x : members) candidates.beside.push_back({x.z, 0, x.order, false, {}});
      continue;
    }
    Candidate& group = candidates.inside.emplace_back();
    for (const FitRoot& member : members) {
      group.z += (member.z - members[0].z) / static_cast<double>(members.size());
      ++(member.order > 0 ? group.zeros : group.poles);
    }
    group.z += members[0].z;
    group.clearance = zone.size();
    for (const FitRoot& other : all) {
      if (std::ranges::find(members, other.z, &FitRoot::z) == members.end())
        group.clearance = std::min(group.clearance, std::abs(other.z - group.z));
    }
    if (!group.simple() && !group.mixed()) locate_centre(group, fit, zone, members[0].view, noise);
    for (const FitRoot& member : members)
      group.radius = std::max(group.radius, std::abs(member.z - group.z) + member.radius);
  }
  return candidates;
}

}  // namespace qzeros
