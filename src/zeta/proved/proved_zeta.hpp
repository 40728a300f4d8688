// ζ# by the contour form, at any precision and with a proved error. Its cost grows like Im k, and
// does not depend on a.
#pragma once

#include "solver/proof/turn.hpp"
#include "zeta/proved/contour_sum.hpp"

namespace qzeros {

class ProvedZeta final : public BallFunction, public TangentFunction {
 public:
  ProvedZeta(std::string a, std::string d, Cutoff cutoff = {})
      : shape_{std::move(a), std::move(d), cutoff} {}

  /// Not finite where the form does not hold: on the real axis, far above the strip, and for more
  /// bits than a small a allows.
  Ball enclose(const Ball& k, long bits) const override;
  std::optional<Tangent> tangent(const Ball& k, long bits) const override;

  /// See `contour_stepper`.
  Stepper stepper(Stepper series) const;

 private:
  ExactShape shape_;
};

/// The ball for ζ# that a given plan yields.
Ball enclose_by_plan(const ExactShape& shape, const Ball& k, const ContourPlan& plan);

}  // namespace qzeros
