// The zeros of one factor of a formula in a closed box, beside its cuts and singularities too.
#pragma once

#include <optional>

#include "qzeros/function/formula.hpp"
#include "qzeros/solver/finder.hpp"
#include "solver/find/region.hpp"

namespace qzeros {

/// What agrees to so many digits, or to those of the job if they are more, is taken as equal. The
/// result then says so.
inline constexpr int kComparedDigits = 600;
/// The precisions at which two things are compared in turn, in bits beyond those of a double.
inline std::array<long, 2> compared_bits(int digits) {
  return {160, std::lround(kBitsPerDigit * std::max(digits, kComparedDigits)) + 8};
}

struct FactorZero {
  Root root;       ///< Its order is that in `source`.
  Formula source;  ///< Analytic round it: a sheet of the factor, or the radicand at a branch point.
  std::int64_t half_orders = 2;  ///< Twice its order in the factor; odd only at a branch point.
};

struct FactorFindings {
  std::vector<FactorZero> zeros;
  std::vector<Unresolved> unresolved;
  bool met_cut = false;
  bool put_on_cut = false;  ///< Whether a zero of a sheet could not be told from the cut.
};

FactorFindings search_factor(const Formula& factor, const Region& region, int digits);

/// A zero to about 2^-bits of its error in doubles, as a ball. Empty for a cluster.
std::optional<Ball> sharpened(const FactorZero& zero, long bits);

/// Whether the closed box holds the root, as far as its error tells.
inline bool reaches(const Box& box, const Root& root) {
  return depth_in(box, root.z) >= -(root.error + kEpsilon * std::abs(root.z));
}

}  // namespace qzeros
