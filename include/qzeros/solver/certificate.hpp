// Proof, by Rouché's theorem, that a disc holds exactly one zero. docs/certificates.md gives the
// argument in full.
#pragma once

#include <optional>

#include "qzeros/function/ball.hpp"

namespace qzeros {

/// f is analytic on the closed disc, and differs there from one constant by at most `spread`.
struct OuterDisc {
  Ball centre;  ///< Exact.
  Bound radius;
  Bound spread;
};

/// Tries ever smaller discs round `centre`, from `largest` on, until f can be enclosed on one.
std::optional<OuterDisc> bound_on_disc(const BallFunction& f, Complex centre, double largest);

/// log2 of a radius at which `prove_one_zero` can succeed, where log2 |f'| is `log2_slope`.
double provable_log2_radius(const OuterDisc& outer, double log2_slope);

/// True only if the closed disc holds exactly one zero, counted with multiplicity. That then holds
/// for every centre and radius in the two balls.
bool prove_one_zero(const BallFunction& f, const OuterDisc& outer, const Ball& centre,
                    const RealBall& radius);

}  // namespace qzeros
