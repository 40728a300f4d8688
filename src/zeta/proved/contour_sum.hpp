// The contour form of ζ# in ball arithmetic, with every neglected part bounded.
// docs/certificates.md gives the argument, and names each part as it is named here.
#pragma once

#include <functional>

#include "function/tangent.hpp"
#include "zeta/proved/contour_plan.hpp"
#include "zeta/proved/divisor.hpp"

namespace qzeros {

/// Bounds on the parts of I(k)·e^(-drift·δ) that are not summed, for all k in the ball.
struct Neglected {
  Bound poles, top, bottom, ends, rest, floor, tails, axis;

  Bound total() const { return poles + top + bottom + ends + rest + floor + tails + axis; }
};

/// Takes one term of I(k), which is weight·μ(x)·K(x). Neither x nor the weight depends on k.
using TermSink = std::function<void(const Ball& x, const Ball& weight)>;

/// Passes on the nodes and the residues that matter. The two integrands are for one ball of k.
/// Empty if the plan breaks a condition of the argument.
std::optional<Neglected> sum_terms(const Integrand& f, Integrand& rough, const ContourPlan& plan,
                                   const TermSink& sink);

/// The tangent of I(k)·e^(-drift·δ), where I(k) = ζ#(k)·N(k) is the sum of the two integrals and
/// the residues.
std::optional<Tangent> sum_contour(const ExactShape& shape, const Ball& k, const ContourPlan& plan);

/// A C with |exp(slope·δ + ψ) - 1 - slope·δ| ≤ C·|δ|², for δ in `offset` and |ψ| ≤ bend·|δ|²/2.
Bound exp_curvature(const Ball& slope, const Bound& bend, const Ball& offset);

}  // namespace qzeros
