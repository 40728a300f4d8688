// The parcels of one piece of a region, and their audits. Where an audit objects, the parcels there
// are cut and searched again.
#pragma once

#include <list>

#include "solver/values/parcel.hpp"

namespace qzeros {

struct Leaf {
  SearchParcel parcel;
  std::optional<Steps<ParcelOutcome>> search = std::nullopt;  ///< While it runs.
  ParcelOutcome outcome = {};

  bool solved() const { return outcome.obstruction.obstacle == Obstacle::kNone; }
};

class PieceSearch {
 public:
  PieceSearch(const SearchContext& context, const std::vector<Root>& named)
      : context_(context), named_(named) {}

  Steps<bool> run(int samples, bool audited);
  const std::list<Leaf>& leaves() const { return leaves_; }
  /// Without the named poles.
  std::vector<Root> roots() const;
  /// Whether a root is this piece's. Across a cut, it sees those of another sheet.
  bool holds(const Root& root) const;
  const Piece& piece() const { return context_.piece; }

 private:
  using Place = std::list<Leaf>::iterator;

  /// Gives the first of the parcels that take its place, or else the next one.
  Place settle(Place leaf, ParcelOutcome outcome);
  bool advance_parcels();
  Steps<std::vector<Place>> objections();

  SearchContext context_;
  const std::vector<Root>& named_;
  std::list<Leaf> leaves_;
};

}  // namespace qzeros
