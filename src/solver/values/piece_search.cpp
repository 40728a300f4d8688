#include "solver/values/piece_search.hpp"

#include "solver/values/audit.hpp"
#include "solver/values/root_list.hpp"

namespace qzeros {
namespace {

constexpr int kMostAudits = 8;

}  // namespace

bool PieceSearch::holds(const Root& root) const {
  const Zone& zone = piece().zone();
  return zone.depth(root.z) >= -(root.error + zone.slack() + zone.rounding());
}

PieceSearch::Place PieceSearch::settle(Place leaf, ParcelOutcome outcome) {
  leaf->search.reset();
  if (outcome.parts.empty()) {
    leaf->outcome = std::move(outcome);
    return std::next(leaf);
  }
  auto first = leaves_.erase(leaf);
  for (auto part = outcome.parts.rbegin(); part != outcome.parts.rend(); ++part)
    first = leaves_.insert(first, Leaf{*part, search_parcel(context_, *part, named_)});
  return first;
}

bool PieceSearch::advance_parcels() {
  const ValueTable& table = context_.table;
  bool ended = true;
  for (auto leaf = leaves_.begin(); leaf != leaves_.end();) {
    auto& search = leaf->search;
    if (search && search->advance()) {
      ParcelOutcome outcome;
      try {
        outcome = search->take();
      } catch (const Obstruction& obstruction) {
        outcome.obstruction = obstruction;
      }
      leaf = settle(leaf, std::move(outcome));
      continue;
    }
    // Near the user's limit, a few finished parcels are worth more than many that are begun.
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

// The whole piece is audited. Its parcels are audited one by one only to place an objection, or
// where some of them are left unsearched.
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
    whole = co_await audit(context_.piece.zone(), claim, context_.table);
    if (!whole) co_return doubted;
  }
  std::vector<Steps<std::optional<Objection>>> audits;
  audits.reserve(solved.size());
  for (const Place& leaf : solved) {
    const Zone& zone = leaf->parcel.zone;
    Claim near{{}, claim.noise};
    for (const Root& root : claim.roots) {
      if (zone.depth(root.z) > -zone.size()) near.roots.push_back(root);
    }
    audits.push_back(audit(zone, near, context_.table));
  }
  const std::vector<std::optional<Objection>> parts = co_await together(std::move(audits));
  for (std::size_t i = 0; i < solved.size(); ++i) {
    const Zone& zone = solved[i]->parcel.zone;
    if (parts[i] || (whole && whole->where && zone.depth(*whole->where) >= -zone.rounding()))
      doubted.push_back(solved[i]);
  }
  co_return whole&& doubted.empty() ? solved : doubted;
}

Steps<bool> PieceSearch::run(int samples, bool audited) {
  const SearchParcel whole{context_.piece.zone(), samples};
  leaves_.push_back({whole, search_parcel(context_, whole, named_)});
  const Until searched([this] { return advance_parcels(); });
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
                       ? cut_in_two(context_, leaf->parcel)
                       : ParcelOutcome{.obstruction = {Obstacle::kUnexplained,
                                                       leaf->parcel.zone.inner_point()}});
    }
    if (doubted.empty() || audits == kMostAudits) co_return true;
  }
}

}  // namespace qzeros
