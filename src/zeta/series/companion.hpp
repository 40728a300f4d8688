// The companion of ζ#: formula (1) with E - 1 in both places of E + 1.
#pragma once

#include "qzeros/zeta/series.hpp"

namespace qzeros {

/// As `sum_series`. Its bound on the tail holds for both signs.
Ball sum_companion_series(const std::string& a, const std::string& d, const Ball& k,
                          const SeriesPlan& plan);

}  // namespace qzeros
