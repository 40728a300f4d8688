// The contour form of ζ# in ball arithmetic, with every neglected part bounded.
// docs/certificates.md gives the argument, and names each part as it is named here.
#pragma once

#include "function/tangent.hpp"
#include "zeta/proved/contour_plan.hpp"

namespace qzeros {

/// I(k)·e^(-drift·δ), where I(k) = ζ#(k)·N(k) is the sum of the two integrals and the residues.
/// Empty if the plan breaks a condition of the argument.
std::optional<Tangent> sum_contour(const ExactShape& shape, const Ball& k, const ContourPlan& plan);

/// log N(k) - drift·δ, for all k in the ball. In the strip it is one analytic branch.
Ball log_divisor(const ExactShape& shape, const Ball& k, Complex drift, long bits);

/// Whether N is proved analytic and free of zeros on the ball, and ζ# analytic.
bool inside_strip(const ExactShape& shape, const Ball& k);

}  // namespace qzeros
