// N(k), the factor by which the contour form I(k) differs from ζ#(k).
#pragma once

#include "zeta/proved/contour_plan.hpp"

namespace qzeros {

/// λ = e^(2πik)·(1 + defect), the ratio of the residues at -k - j to those at k + j. The defect is
/// at most 5t, where t = e^(-4π(πa - Im k)) is below 1/1000.
Ball row_ratio(const Integrand& f);

/// log N(k) - drift·δ, for all k in the ball. In the strip it is one analytic branch.
Ball log_divisor(const ExactShape& shape, const Ball& k, Complex drift, long bits,
                 Rows rows = Rows::kBoth);

/// Whether N is proved analytic and free of zeros on the ball, and ζ# analytic.
bool inside_strip(const ExactShape& shape, const Ball& k);

}  // namespace qzeros
