// Where the terms of an infinite sum may change their ways. A part such as n - 50 or n² - z² passes
// through 0 at some index, and until then small terms say nothing of the later ones.
#pragma once

#include <array>
#include <functional>

#include "formula/expression.hpp"

namespace qzeros {

class TurningPoints {
 public:
  /// Finds the parts of the term that are polynomials in the index, of the degree 1 or 2.
  explicit TurningPoints(const std::function<const Expression*(long)>& term);

  /// The indices at which they are least in size, roughly.
  std::vector<double> at(const Ball& z, const Ball& swept) const;

 private:
  std::vector<std::array<Expression, 3>> parts_;  ///< Each at three indices.
};

}  // namespace qzeros
