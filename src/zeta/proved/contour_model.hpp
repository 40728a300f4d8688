// The contour form over a wide ball of k, as a short sum of exponentials times polynomials. It is
// made in one pass over the nodes, and then gives a tangent anywhere in the ball for very little.
// docs/certificates.md has the argument under "The model".
#pragma once

#include "zeta/proved/bundler.hpp"
#include "zeta/proved/contour_sum.hpp"

namespace qzeros {

/// Its function is I(k)·e^(-drift·δ) itself, so the u of its tangents is 1.
class ContourModel final : public TangentFunction {
 public:
  /// For an error of about 2^-bits of the largest term. Empty if the ball is too wide for that.
  static std::optional<ContourModel> over(const ExactShape& shape, const Ball& k, long bits);
  static std::optional<ContourModel> by_plan(const ExactShape& shape, const Ball& k,
                                             const ContourPlan& plan);

  /// Empty if the ball is not inside the model's, or if `bits` are more than the model was made
  /// for.
  std::optional<Tangent> tangent(const Ball& k, long bits) const override;

  Complex drift() const { return drift_; }
  Rows rows() const { return rows_; }
  const Ball& centre() const { return centre_; }

 private:
  ContourModel() = default;

  Ball k_, centre_;
  Complex drift_;
  Rows rows_ = Rows::kBoth;
  double reach_ = 0;   ///< At least the distance from the centre to any point of the ball.
  long bits_ = 0;      ///< The working precision.
  long accuracy_ = 0;  ///< In bits.
  std::vector<Bundle> bundles_;
  std::size_t longest_ = 0;  ///< The most coefficients of any bundle.
  Bound error_;              ///< Of all that is in no bundle.
};

}  // namespace qzeros
