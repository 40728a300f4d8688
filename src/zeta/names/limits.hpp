// The classical limits for any cut-off. The family zeta has the zeros of L(s) = Σ c(n)·n^-s on the
// critical line, above the real axis; only the paper's cut-off has the family eta too.
#pragma once

#include "qzeros/zeta/classical.hpp"

namespace qzeros {

/// These are as in classical.hpp.
std::vector<double> zeta_ordinates(Cutoff cutoff, std::int64_t first, std::int64_t last);
std::int64_t count_zeta_below(Cutoff cutoff, double height);
double approximate_ordinate(Cutoff cutoff, std::int64_t index);
double mean_spacing(Cutoff cutoff, double height);

/// g(k) for a = ∞, which is L(1/2 - k) with the conjugate coefficients; for the paper's cut-off, it
/// is (1 - 2^(k-1/2))·ζ(1/2 - k).
Sample classical_g(Cutoff cutoff, Complex k);

}  // namespace qzeros
