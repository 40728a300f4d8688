// The zeros and poles of a formula in a closed box, from the zeros of its factors.
#pragma once

#include "formula/search/factor_search.hpp"
#include "formula/search/factors.hpp"
#include "solver/proof/root_refiner.hpp"

namespace qzeros {

struct FormulaFindings {
  /// The order of each root is that in the formula, and `half_orders` is its order in `source`,
  /// twice.
  std::vector<FactorZero> roots;
  std::vector<Unresolved> unresolved;
  bool met_cut = false;
  bool put_on_cut = false;
  bool cancelled = false;  ///< Whether a zero and a pole were taken to cancel, on their digits.
};

FormulaFindings search_factors(const std::vector<Factor>& factors, const Region& region,
                               int digits);

/// Works on the factor that vanishes at the root. It refers to `factors`.
std::unique_ptr<RootRefiner> refine_by_factors(const std::vector<Factor>& factors,
                                               const RootGuess& guess);

}  // namespace qzeros
