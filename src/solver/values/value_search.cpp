#include "solver/values/value_search.hpp"

#include "qzeros/solver/newton.hpp"
#include "solver/find/derivative.hpp"
#include "solver/find/same_root.hpp"
#include "solver/values/audit.hpp"
#include "solver/values/diagnosis.hpp"
#include "solver/values/piece_search.hpp"
#include "solver/values/root_list.hpp"

namespace qzeros {
namespace {

// The edge gets a sample for each width of the region, and between these numbers.
constexpr double kLeastEdgeSamples = 48;
constexpr double kMostEdgeSamples = 448;
constexpr int kInsideSamples = 40;  // They grow with a finer resolution, as those of the edge do.
constexpr int kMostInsideSamples = 2000;
constexpr double kPoleTestRatio = 16;
constexpr double kPairInRoot = 4;  // In errors of a root: so near it, a further pair does not show.
// Only a search that would never end comes to these, as beside a singularity.
constexpr std::int64_t kFirstValueLimit = 300'000;
constexpr std::int64_t kValuesPerRoot = 2000;

/// The samples of the audit are taken first, so that the parcels use them too.
std::vector<Complex> opening_samples(const Ground& ground, const ValueSearchOptions& options,
                                     ValueTable& table, ValueFindings& found) {
  const double usual = kWidestGap * std::clamp(ground.width, ground.perimeter / kMostEdgeSamples,
                                               ground.perimeter / kLeastEdgeSamples);
  found.resolution = options.resolution > 0 ? options.resolution : usual;
  const auto on_edge = static_cast<std::int64_t>(ground.perimeter / found.resolution);
  if (options.most_values == 0) table.raise_limit(2 * on_edge);
  if (on_edge > table.left()) throw Obstruction{table.at_limit(), ground.region.box.centre()};
  const double inside = options.poles && options.poles->empty()
                            ? 0
                            : std::clamp<double>(kInsideSamples * usual / found.resolution,
                                                 kInsideSamples, kMostInsideSamples);
  std::vector<Complex> points;
  for (const Piece& piece : ground.pieces) {
    const FirstSamples first =
        first_samples(piece.zone(), found.resolution, static_cast<int>(inside));
    points.insert(points.end(), first.points.begin(), first.points.end());
    found.widest_hole = std::max(found.widest_hole, first.widest_hole);
  }
  return points;
}

/// A pole of the order m stands m times among the points. Those far outside are smooth factors.
std::vector<Root> named_poles(const std::vector<Complex>& points, const Ground& ground) {
  std::map<std::pair<double, double>, int> orders;
  for (const Complex z : points) {
    if (ground.region.depth(z) > -2 * ground.size) --orders[{z.real(), z.imag()}];
  }
  std::vector<Root> poles;
  poles.reserve(orders.size());
  for (const auto& [z, order] : orders) poles.push_back({{z.first, z.second}, 0, order, false, {}});
  return poles;
}

/// The order that a named pole shows from very near, where no zero hides it.
Steps<int> order_from_near(ValueTable& table, const Piece& piece, Complex pole, double size) {
  const double radius = kPoleTestRatio * least_radius(pole, 1, size) + piece.zone().slack();
  const Complex step = piece.beside_cut(pole, radius).value_or(pole) - pole + radius / 2;
  std::vector<Complex> points(1, pole + step);
  points.push_back(pole + kPoleTestRatio * step);
  const std::vector<PointData> data = co_await table.fetch(points);
  const double order =
      (data[1].value.log_abs() - data[0].value.log_abs()) / std::log(kPoleTestRatio);
  co_return std::isfinite(order) ? static_cast<int>(std::lround(order)) : 0;
}

/// The roots of a piece with its named poles. These were multiplied out, so where the function has
/// none, the search has found a zero.
Steps<std::vector<Root>> list_of(const PieceSearch& search, std::vector<Root> named,
                                 ValueTable& table, double size, ValueFindings& found) {
  std::vector<Root> roots = search.roots();
  for (std::vector<Root>* list : {&roots, &named})
    std::erase_if(*list, [&](const Root& x) { return !search.holds(x); });
  for (const Leaf& leaf : search.leaves()) {
    for (const Root& seen : leaf.outcome.named) {
      const auto pole = std::ranges::find(named, seen.z, &Root::z);
      if (pole != named.end()) pole->derivative = best_of(pole->derivative, seen.derivative);
    }
  }
  for (Root& zero : roots) {
    for (Root& pole : named) {
      if (zero.order <= 0 || pole.order == 0 || !same_root(zero, pole, kValueErrorMargin)) continue;
      int seen = 0;
      if (table.left() >= 2) seen = co_await order_from_near(table, search.piece(), pole.z, size);
      const int both = std::min({zero.order, -pole.order, std::max(seen - pole.order, 0)});
      zero.order -= both;
      pole.order += both;
      if (both > 0) found.cancelled_poles.push_back(pole.z);
    }
  }
  std::erase_if(named, [](const Root& x) { return x.order == 0; });
  for (const Root& root : roots) {
    if (root.order != 0) add_joined(root, named);
  }
  co_return named;
}

void add_doubts(const PieceSearch& search, const Region& asked, const ValueSearchOptions& options,
                ValueFindings& found) {
  const auto contradiction = [&](Obstacle obstacle, Complex z) {
    const auto same = [&](const Unresolved& x) { return x.obstruction.obstacle == obstacle; };
    if (std::ranges::none_of(found.unresolved, same))
      found.unresolved.push_back({Box::around(z, 0, 0), {obstacle, z}});
  };
  for (const Leaf& leaf : search.leaves()) {
    const ParcelOutcome& outcome = leaf.outcome;
    if (!leaf.solved()) add_joined({leaf.parcel.zone.box(), outcome.obstruction}, found.unresolved);
    found.least_pair = std::max(found.least_pair, outcome.least_pair);
    found.noise = std::max(found.noise, outcome.noise);
    if (outcome.noisier_than_stated)
      contradiction(Obstacle::kNoisierThanStated, leaf.parcel.zone.centre());
    for (const Root& root : outcome.roots) {
      if (options.poles && root.order < 0 && search.holds(root) &&
          asked.reaches(root.z, root.error))
        contradiction(Obstacle::kUnnamedPole, root.z);
    }
  }
}

void finish_roots(const Ground& ground, const Region& asked, const ValueSearchOptions& options,
                  ValueFindings& found) {
  std::erase_if(found.roots, [&](const Root& x) { return !asked.reaches(x.z, x.error); });
  // On a cut, it may be a pole from one side only.
  std::erase_if(found.cancelled_poles, [&](Complex z) {
    return std::ranges::count(*options.poles, z) == 1 &&
           std::ranges::any_of(found.roots, [&](const Root& x) { return x.z == z && x.order < 0; });
  });
  const double pole_error = found.least_pair;
  for (Root& root : found.roots) {
    const bool on_cut = std::ranges::any_of(options.cuts, [&](const BranchCut& cut) {
      return distance_to(cut, root.z) <=
             std::max(root.error, kEpsilon * std::abs(root.z) / 2) + ground.off_cut;
    });
    if (on_cut) root.derivative = {};  // Each side has its own.
    if (root.error == 0) {
      root.error = std::max(pole_error, kEpsilon * std::abs(root.z));
      continue;
    }
    root.error = std::max(root.error, kEpsilon * std::abs(root.z) / 2);
    found.least_pair = std::max(found.least_pair, kPairInRoot * root.error);
    root.on_cut = on_cut;
    // In noise, a part that is below the error may still be the best guess.
    if (root.error < 1e-10 * ground.size) drop_noise(root.z, root.error);
  }
}

}  // namespace

ValueTable table_for(const ValueSearchOptions& options) {
  return options.most_values > 0 ? ValueTable(options.most_values, Obstacle::kValueLimit)
                                 : ValueTable(kFirstValueLimit);
}

Steps<ValueFindings> search_by_values(ValueTable& table, Region region,
                                      ValueSearchOptions options) {
  const Ground ground(region, options.cuts);
  ValueFindings found;
  found.end_radius = ground.end_radius;
  const std::vector<Root> named =
      options.poles ? named_poles(*options.poles, ground) : std::vector<Root>();
  try {
    if (ground.pieces.empty()) throw Obstruction{Obstacle::kBranchPoint, region.box.centre()};
    if (options.audited) {
      Steps<std::vector<PointData>> opening =
          table.fetch(opening_samples(ground, options, table, found));
      opening.advance();
      const Obstruction kind = co_await test_analytic(table, ground.pieces[0].zone());
      if (kind.obstacle != Obstacle::kNone) throw Obstruction(kind);
      co_await std::move(opening);
    }
  } catch (const Obstruction& obstruction) {
    found.unresolved.push_back({region.box, obstruction});
    co_return found;
  }
  std::list<PieceSearch> searches;
  std::vector<Steps<bool>> runs;
  for (const Piece& piece : ground.pieces) {
    const std::int64_t per_root = options.most_values > 0 ? 0 : kValuesPerRoot;
    searches.emplace_back(SearchContext{table, piece, ground.size, options.noise, options.slopes,
                                        options.poles.has_value(), per_root},
                          named);
    runs.push_back(searches.back().run((options.audited ? 2 : 1) * kFirstSamples, options.audited));
  }
  co_await together(std::move(runs));
  for (const PieceSearch& search : searches) {
    const std::vector<Root> own = co_await list_of(search, named, table, ground.size, found);
    add_from_neighbour(own, found.roots);
    add_doubts(search, region, options, found);
  }
  finish_roots(ground, region, options, found);
  co_return found;
}

}  // namespace qzeros
