// The search of one parcel: a part of the region that one fit is to explain. Where none does, the
// parcel is cut in two.
#pragma once

#include "solver/values/inquiry.hpp"

namespace qzeros {

struct SearchParcel {
  Zone zone;
  int samples = kFirstSamples;         ///< On its edge, to begin with.
  double least_log_range = kInfinity;  ///< Of the values, over all parcels above it.
};

/// One of three: its parts, which are to be searched; why it is left unsearched; or its roots.
struct ParcelOutcome {
  std::vector<SearchParcel> parts = {};
  Obstruction obstruction = {};
  std::vector<Root> roots = {};
  std::vector<Root> named = {};      ///< The known roots that it holds, with their residues.
  double least_pair = 0;             ///< A zero and a pole that are closer may have been missed.
  double noise = 0;                  ///< If it was measured, and is more than was stated.
  bool noisier_than_stated = false;  ///< By so much that the statement is false.
};

/// `known` are divided out, and are not among the roots.
Steps<ParcelOutcome> search_parcel(const SearchContext& context, SearchParcel parcel,
                                   const std::vector<Root>& known);

/// Its two parts, unless it is too small for that.
ParcelOutcome cut_in_two(const SearchContext& context, const SearchParcel& parcel);

}  // namespace qzeros
