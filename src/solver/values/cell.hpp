// The search of one cell: a part of the region that one fit is to explain. Where none does, the
// cell is cut in two.
#pragma once

#include "solver/values/inquiry.hpp"

namespace qzeros {

struct SearchCell {
  Patch patch;
  int samples = kFirstSamples;         ///< On its edge, to begin with.
  double least_log_range = kInfinity;  ///< Of the values, over all cells above it.
};

/// One of three: its parts, which are to be searched; why it is left unsearched; or its roots.
struct CellOutcome {
  std::vector<SearchCell> parts = {};
  Obstruction obstruction = {};
  std::vector<Root> roots = {};
  std::vector<Root> named = {};      ///< The known roots that it holds, with their residues.
  double least_pair = 0;             ///< A zero and a pole that are closer may have been missed.
  double noise = 0;                  ///< If it was measured, and is more than was stated.
  bool noisier_than_stated = false;  ///< By so much that the statement is false.
};

/// `known` are divided out, and are not among the roots.
Steps<CellOutcome> search_cell(const SearchContext& context, SearchCell cell,
                               const std::vector<Root>& known);

/// Its two parts, unless it is too small for that.
CellOutcome cut_in_two(const SearchContext& context, const SearchCell& cell);

}  // namespace qzeros
