#include "formula/search/formula_search.hpp"

#include <algorithm>
#include <numeric>

#include "function/ball_arithmetic.hpp"
#include "solver/find/same_root.hpp"
#include "solver/proof/cover.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kFewFactors = 2;  // With more, a ball that rules one out saves its search.

/// Zeros of several factors at exactly one point.
struct Point {
  FactorZero zero;  ///< `half_orders` is their sum, with the factors' exponents.
  std::optional<Ball> place;
  bool assumed = false;    ///< Whether they were joined only because their digits agree.
  bool cancelled = false;  ///< Likewise, for a zero and a pole.
};

bool vanishes_exactly(const FactorZero& zero, Complex z) {
  return acb_is_zero(zero.source.enclose(to_ball(z), kCoverBits)) != 0;
}

std::vector<Point> distinct_points(const std::vector<FactorZero>& group, long bits) {
  std::vector<Point> points;
  for (const FactorZero& zero : group) {
    const bool exact = !zero.root.cluster && vanishes_exactly(zero, zero.root.z);
    const auto place = exact ? std::optional(to_ball(zero.root.z)) : sharpened(zero, bits);
    const auto same = std::ranges::find_if(points, [&](const Point& other) {
      if (!place || !other.place) return false;
      // At an exact zero of one factor, the other's value decides, however close its zero is.
      const auto apart = [](const Ball& at, const FactorZero& x) {
        return acb_is_exact(at) != 0 && acb_contains_zero(x.source.enclose(at, kCoverBits)) == 0;
      };
      return acb_overlaps(*place, *other.place) != 0 && !apart(*place, other.zero) &&
             !apart(*other.place, zero);
    });
    if (same == points.end()) {
      points.push_back({zero, place});
      continue;
    }
    const bool both_exact = exact && acb_is_exact(same->place.value_or(Ball())) != 0;
    same->assumed = same->assumed || !both_exact;
    same->cancelled =
        same->cancelled || (!both_exact && (zero.half_orders < 0) != (same->zero.half_orders < 0));
    same->zero.half_orders += zero.half_orders;
  }
  return points;
}

/// Whether a zero and a pole may be one point, though their digits could not be compared.
bool may_cancel_unseen(const std::vector<Point>& points) {
  return std::ranges::any_of(points, [&](const Point& lost) {
    const auto opposes = [&](const Point& other) {
      return other.zero.half_orders * lost.zero.half_orders < 0;
    };
    return !lost.place && !lost.zero.root.cluster && std::ranges::any_of(points, opposes);
  });
}

/// At most one row for the zeros of a group, and one for its poles.
void add_group(const std::vector<FactorZero>& group, int digits, FormulaFindings& findings) {
  std::vector<Point> points{{group[0], std::nullopt}};
  for (const long bits : compared_bits(digits)) {
    if (group.size() > 1) points = distinct_points(group, bits);
    if (std::ranges::none_of(points, &Point::assumed)) break;
  }
  if (may_cancel_unseen(points)) {
    const Root& root = group[0].root;
    findings.unresolved.push_back(
        {Box::around(root.z, root.error, root.error), {Obstacle::kUnexplained, root.z}});
    return;
  }
  findings.cancelled = findings.cancelled || std::ranges::any_of(points, &Point::cancelled);
  for (const int sign : {1, -1}) {
    std::optional<FactorZero> row;
    std::int64_t order = 0;
    for (const Point& point : points) {
      const Root& root = point.zero.root;
      if (point.zero.half_orders * sign <= 0) continue;
      if (point.zero.half_orders % 2 != 0) {
        if (sign > 0)
          findings.unresolved.push_back(
              {Box::around(root.z, 0, 0), {Obstacle::kZeroAtBranchPoint, root.z}});
        continue;
      }
      order += point.zero.half_orders / 2;
      if (!row) {
        row = point.zero;
        row->half_orders = 2 * std::int64_t{root.order};
        continue;
      }
      row->root.cluster = true;
      row->root.error = std::max(row->root.error, std::abs(root.z - row->root.z) + root.error);
    }
    if (!row) continue;
    row->root.order = static_cast<std::int32_t>(std::clamp<std::int64_t>(order, -2e9, 2e9));
    findings.roots.push_back(std::move(*row));
  }
}

}  // namespace

FormulaFindings search_factors(const std::vector<Factor>& factors, const Region& region,
                               int digits) {
  FormulaFindings findings;
  std::vector<FactorZero> zeros;
  for (const auto& [formula, exponent] : factors) {
    if (factors.size() > kFewFactors) {
      const Ball values = formula.enclose(ball_round(region.box), kCoverBits);
      if (is_finite(values) && acb_contains_zero(values) == 0) continue;
    }
    FactorFindings found = search_factor(formula, region, digits);
    findings.put_on_cut = findings.put_on_cut || found.put_on_cut;
    findings.met_cut = findings.met_cut || found.met_cut;
    for (FactorZero& zero : found.zeros) {
      zero.half_orders *= exponent;
      zeros.push_back(std::move(zero));
    }
    for (Unresolved& part : found.unresolved) {
      Obstacle& obstacle = part.obstruction.obstacle;
      if (exponent < 0 && obstacle == Obstacle::kVanishes) obstacle = Obstacle::kNotFinite;
      findings.unresolved.push_back(part);
    }
  }
  // Where one factor is unknown, the zero of another may be anything.
  std::erase_if(zeros, [&](const FactorZero& zero) {
    return factors.size() > 1 &&
           std::ranges::any_of(findings.unresolved, [&](const Unresolved& part) {
             return reaches(part.box, zero.root);
           });
  });

  std::vector<std::uint32_t> places(zeros.size());
  std::iota(places.begin(), places.end(), 0);
  const auto root_at = [&](std::uint32_t i) -> const Root& { return zeros[i].root; };
  for_each_group_on_one_root(places, root_at, [&](const std::vector<std::uint32_t>& members) {
    std::vector<FactorZero> group;
    group.reserve(members.size());
    for (const std::uint32_t i : members) group.push_back(zeros[i]);
    add_group(group, digits, findings);
  });
  return findings;
}

}  // namespace qzeros
