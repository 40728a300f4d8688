// The search of a small disc round roots that a fit could not tell apart. It is never cut in two,
// and whatever its fit cannot meet is noise, since the larger fit has seen nothing else there.
#pragma once

#include "solver/values/inquiry.hpp"

namespace qzeros {

/// With an `order`, the disc is only a guess, and must hold just so many. Empty if it tells
/// nothing.
Steps<std::optional<Confirmed>> search_disc(const SearchContext& context, const Zone& disc,
                                            std::vector<Root> known, std::optional<int> order);

}  // namespace qzeros
