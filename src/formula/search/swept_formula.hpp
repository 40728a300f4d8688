// A formula as a function of z and of the parameter that a sweep moves.
#pragma once

#include "formula/expression.hpp"
#include "solver/follow/moving_function.hpp"

namespace qzeros {

/// The product of the formula's factors that have zeros in z, each taken once. So a root of it is
/// simple where the formula has a power of one factor, and a pole nearby does no harm.
class SweptFormula final : public MovingFunction {
 public:
  /// With `kAll` it has the other factors too, so that the formula's poles are zeros of it.
  enum class Factors { kOfZeros, kAll };

  /// Throws InputError if the parameter cannot vary, as the order of polygamma cannot.
  SweptFormula(const std::string& text, const Parameters& parameters, const std::string& name,
               Factors taken = Factors::kOfZeros);

  Ball enclose(const Ball& z, const Ball& k, long bits) const override;
  Ball enclose_along(const Chord& chord, const Ball& t, long bits) const override;

  /// The formula's multiplicity at the root in the ball, if one factor alone can vanish there.
  std::optional<int> multiplicity_at(const Ball& z, const Ball& k) const;
  /// With the derivative in z in place of the product, for a root that is always multiple.
  SweptFormula derivative() const;
  bool has_series() const { return product_.has_series(); }

  /// The product over those divisors of the formula that do not depend on z; empty if there are
  /// none.
  /// It serves where both vanish for every z, as in sin(k·z)/k.
  std::optional<SweptFormula> over_constant_divisors() const;

 private:
  Expression product_;
  std::vector<std::pair<Expression, int>> factors_;  ///< All of them, with their exponents.
};

}  // namespace qzeros
