// The zeros of one factor of a formula in a closed box, beside its cuts and singularities too.
#pragma once

#include <optional>

#include "qzeros/function/formula.hpp"
#include "qzeros/solver/finder.hpp"

namespace qzeros {

struct FactorZero {
  Root root;       ///< Its order is that in `source`.
  Formula source;  ///< Analytic round it: a sheet of the factor, or the radicand at a branch point.
  std::int64_t half_orders = 2;  ///< Twice its order in the factor; odd only at a branch point.
};

struct FactorFindings {
  std::vector<FactorZero> zeros;
  std::vector<Unresolved> unresolved;
  bool met_cut = false;
};

FactorFindings search_factor(const Formula& factor, const Box& box);

/// A zero to about 2^-bits of its error in doubles, as a ball. Empty for a cluster.
std::optional<Ball> sharpened(const FactorZero& zero, long bits);

/// Whether the closed box holds the root, as far as its error tells.
inline bool reaches(const Box& box, const Root& root) {
  return depth_in(box, root.z) >= -(root.error + kEpsilon * std::abs(root.z));
}

}  // namespace qzeros
