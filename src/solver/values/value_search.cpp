#include "solver/values/value_search.hpp"

#include <list>

#include "qzeros/solver/newton.hpp"
#include "solver/values/audit.hpp"
#include "solver/values/cell.hpp"
#include "solver/values/diagnosis.hpp"
#include "solver/values/root_list.hpp"

namespace qzeros {
namespace {

// The edge gets a sample for each width of the region, and between these numbers.
constexpr double kLeastEdgeSamples = 48;
constexpr double kMostEdgeSamples = 448;
constexpr int kInsideSamples = 40;  // They grow with a finer resolution, as those of the edge do.
constexpr int kMostInsideSamples = 2000;
constexpr int kMostAudits = 8;
constexpr double kNoiseOverStated = 10;  // The largest of many errors is a few times a typical one.
constexpr double kPairInRoot = 4;  // In errors of a root: so near it, a further pair does not show.
// Only a search that would never end comes to these, as beside a singularity.
constexpr std::int64_t kFirstValueLimit = 300'000;
constexpr std::int64_t kValuesPerRoot = 2000;

struct Leaf {
  SearchCell cell;
  std::optional<Steps<CellOutcome>> search = std::nullopt;  ///< While it runs.
  CellOutcome outcome = {};

  bool solved() const { return outcome.obstruction.obstacle == Obstacle::kNone; }
};

/// The cells of one piece of the region.
class PieceSearch {
 public:
  PieceSearch(const SearchContext& context, const std::vector<Root>& named)
      : context_(context), named_(named) {}

  Steps<bool> run(int samples, bool audited);
  const std::list<Leaf>& leaves() const { return leaves_; }
  /// Without the named poles.
  std::vector<Root> roots() const;

 private:
  using Place = std::list<Leaf>::iterator;

  /// Gives the first of the cells that take its place, or else the next one.
  Place settle(Place leaf, CellOutcome outcome);
  bool advance_cells();
  Steps<std::vector<Place>> objections();

  SearchContext context_;
  const std::vector<Root>& named_;
  std::list<Leaf> leaves_;
};

PieceSearch::Place PieceSearch::settle(Place leaf, CellOutcome outcome) {
  leaf->search.reset();
  if (outcome.parts.empty()) {
    leaf->outcome = std::move(outcome);
    return std::next(leaf);
  }
  auto first = leaves_.erase(leaf);
  for (auto part = outcome.parts.rbegin(); part != outcome.parts.rend(); ++part)
    first = leaves_.insert(first, Leaf{*part, search_cell(context_, *part, named_)});
  return first;
}

bool PieceSearch::advance_cells() {
  const ValueTable& table = context_.table;
  bool ended = true;
  for (auto leaf = leaves_.begin(); leaf != leaves_.end();) {
    auto& search = leaf->search;
    if (search && search->advance()) {
      CellOutcome outcome;
      try {
        outcome = search->take();
      } catch (const Obstruction& obstruction) {
        outcome.obstruction = obstruction;
      }
      leaf = settle(leaf, std::move(outcome));
      continue;
    }
    // Near the user's limit, a few finished cells are worth more than many that are begun.
    if (search && table.at_limit() == Obstacle::kValueLimit && table.left() < table.size())
      return false;
    ended = ended && !search;
    ++leaf;
  }
  return ended;
}

std::vector<Root> PieceSearch::roots() const {
  std::vector<Root> roots;
  for (const Leaf& leaf : leaves_) add_from_neighbour(leaf.outcome.roots, roots);
  return roots;
}

// The whole piece is audited. Its cells are audited one by one only to place an objection, or where
// some of them are left unsearched.
Steps<std::vector<PieceSearch::Place>> PieceSearch::objections() {
  Claim claim{roots(), context_.noise};
  claim.roots.insert(claim.roots.end(), named_.begin(), named_.end());
  std::vector<Place> solved, doubted;
  for (auto leaf = leaves_.begin(); leaf != leaves_.end(); ++leaf) {
    if (leaf->solved()) solved.push_back(leaf);
    claim.noise.relative = std::max(claim.noise.relative, leaf->outcome.noise);
  }
  std::optional<Objection> whole;
  if (solved.size() == leaves_.size()) {
    whole = co_await audit(context_.piece.patch(), claim, context_.table);
    if (!whole) co_return doubted;
  }
  std::vector<Steps<std::optional<Objection>>> audits;
  audits.reserve(solved.size());
  for (const Place& leaf : solved) {
    const Patch& patch = leaf->cell.patch;
    Claim near{{}, claim.noise};
    for (const Root& root : claim.roots) {
      if (patch.depth(root.z) > -patch.size()) near.roots.push_back(root);
    }
    audits.push_back(audit(patch, near, context_.table));
  }
  const std::vector<std::optional<Objection>> parts = co_await together(std::move(audits));
  for (std::size_t i = 0; i < solved.size(); ++i) {
    const Patch& patch = solved[i]->cell.patch;
    if (parts[i] || (whole && whole->where && patch.depth(*whole->where) >= -patch.rounding()))
      doubted.push_back(solved[i]);
  }
  co_return whole&& doubted.empty() ? solved : doubted;
}

Steps<bool> PieceSearch::run(int samples, bool audited) {
  const SearchCell whole{context_.piece.patch(), samples};
  leaves_.push_back({whole, search_cell(context_, whole, named_)});
  const Until searched([this] { return advance_cells(); });
  for (int audits = 1;; ++audits) {
    co_await searched;
    if (!audited) co_return true;
    std::vector<Place> doubted;
    try {
      doubted = co_await objections();
    } catch (const Obstruction& obstruction) {
      // The roots stand, but nothing vouches that they are all.
      leaves_.push_back({whole, std::nullopt, {.obstruction = obstruction}});
    }
    for (const Place& leaf : doubted) {
      settle(leaf, audits < kMostAudits
                       ? cut_in_two(context_, leaf->cell)
                       : CellOutcome{.obstruction = {Obstacle::kUnexplained,
                                                     leaf->cell.patch.inner_point()}});
    }
    if (doubted.empty() || audits == kMostAudits) co_return true;
  }
}

/// The samples of the audit are taken first, so that the cells use them too.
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
        first_samples(piece.patch(), found.resolution, static_cast<int>(inside));
    points.insert(points.end(), first.points.begin(), first.points.end());
    found.widest_hole = std::max(found.widest_hole, first.widest_hole);
  }
  return points;
}

void gather(const Ground& ground, const std::list<PieceSearch>& searches, std::vector<Root> named,
            const Region& asked, const ValueSearchOptions& options, ValueFindings& found) {
  std::vector<Root> roots;
  auto piece = ground.pieces.begin();
  for (const PieceSearch& search : searches) {
    // Across a cut, a piece sees the roots of another sheet.
    std::vector<Root> own = search.roots();
    const Patch& patch = (piece++)->patch();
    std::erase_if(own, [&](const Root& x) {
      return patch.depth(x.z) < -(x.error + patch.slack() + patch.rounding());
    });
    add_from_neighbour(own, roots);
    for (const Leaf& leaf : search.leaves()) {
      if (!leaf.solved())
        add_joined({leaf.cell.patch.box(), leaf.outcome.obstruction}, found.unresolved);
      found.least_pair = std::max(found.least_pair, leaf.outcome.least_pair);
      found.noise = std::max(found.noise, leaf.outcome.noise);
      const Noise& stated = options.noise;
      if (stated.stated() &&
          leaf.outcome.noise > std::max(kNoiseOverStated * stated.relative, 1e3 * kExactFit) &&
          std::ranges::count(found.unresolved, Obstacle::kNoisierThanStated,
                             [](const Unresolved& x) { return x.obstruction.obstacle; }) == 0) {
        const Complex z = leaf.cell.patch.centre();
        found.unresolved.push_back({Box::around(z, 0, 0), {Obstacle::kNoisierThanStated, z}});
      }
    }
  }
  for (const Root& root : roots) {
    if (options.poles && root.order < 0 && asked.reaches(root.z, root.error))
      found.unresolved.push_back({Box::around(root.z, 0, 0), {Obstacle::kUnnamedPole, root.z}});
  }
  found.roots = with_named_poles(std::move(named), roots, found.cancelled_poles);
  std::erase_if(found.roots, [&](const Root& x) { return !asked.reaches(x.z, x.error); });
  const double pole_error = found.least_pair;
  for (Root& root : found.roots) {
    if (root.error == 0) {
      root.error = std::max(pole_error, kEpsilon * std::abs(root.z));
      continue;
    }
    root.error = std::max(root.error, kEpsilon * std::abs(root.z) / 2);
    found.least_pair = std::max(found.least_pair, kPairInRoot * root.error);
    root.on_cut = std::ranges::any_of(options.cuts, [&](const BranchCut& cut) {
      return distance_to(cut, root.z) <= root.error + ground.off_cut;
    });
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
  std::vector<Root> named;
  for (const Complex z : options.poles.value_or(std::vector<Complex>()))
    add_joined({z, 0, -1, false, {}}, named);
  try {
    if (ground.pieces.empty()) throw Obstruction{Obstacle::kBranchPoint, region.box.centre()};
    if (options.audited) {
      Steps<std::vector<PointData>> opening =
          table.fetch(opening_samples(ground, options, table, found));
      opening.advance();
      const Obstruction kind = co_await test_analytic(table, ground.pieces[0].patch());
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
  gather(ground, searches, named, region, options, found);
  co_return found;
}

}  // namespace qzeros
