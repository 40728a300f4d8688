// All zeros and poles in a region, from few values of the function. Parcels guess them, and the
// audit judges the list.
#pragma once

#include "solver/values/error_model.hpp"
#include "solver/values/ground.hpp"

namespace qzeros {

struct ValueSearchOptions {
  Noise noise = {};
  /// All of them, if the user knows them; one of the order m is there m times.
  std::optional<std::vector<Complex>> poles = {};
  std::vector<BranchCut> cuts = {};
  double resolution = 0;         ///< The largest gap between samples on the edge; 0 to choose it.
  std::int64_t most_values = 0;  ///< 0 for a limit that grows with the roots that are found.
  bool slopes = false;
  bool audited = true;  ///< False if any root will do, and the list need not be whole.
};

struct ValueFindings {
  std::vector<Root> roots;  ///< Those of the closed region, with the named poles.
  std::vector<Unresolved> unresolved;
  /// Named poles that a zero cancels, as far as the values tell. Neither is listed.
  std::vector<Complex> cancelled_poles;
  double noise = 0;  ///< The highest that was measured.

  // What may have been missed.
  double least_pair = 0;   ///< A zero and a pole that are closer.
  double widest_hole = 0;  ///< A group of zeros and as many poles that is less wide.
  double resolution = 0;
  double end_radius = 0;  ///< Anything so near to the end of a cut.
};

/// With the limit of the options.
ValueTable table_for(const ValueSearchOptions& options);

/// Whoever runs it may compute the values of a round anywhere and in any order.
Steps<ValueFindings> search_by_values(ValueTable& table, Region region, ValueSearchOptions options);

}  // namespace qzeros
