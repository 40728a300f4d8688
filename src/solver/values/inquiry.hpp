// Making sure of the roots of a fit. From afar, many roots look like fewer, and a multiple root
// like a ring of simple ones. So nothing is listed until values near it have been seen, unless the
// noise leaves nothing more to see.
#pragma once

#include "solver/values/model.hpp"

namespace qzeros {

struct Confirmed {
  std::vector<Root> roots;  ///< Apart from those that were known.
  FitModel model;           ///< The last one, from which some of them may be divided out.
  double least_pair = 0;
};

/// Looks at each root of an accepted fit. If that finds something else than the fit said, it
/// divides out what is known, and fits again. Empty if the two do not come to agree. A disc may end
/// with one wide cluster; a parcel had better be cut in two.
Steps<std::optional<Confirmed>> confirm(const SearchContext& context, const Zone& zone, int samples,
                                        FitModel model, bool in_disc);

}  // namespace qzeros
