// A rational function that meets given values: the AAA method of Nakatsukasa, Sète and Trefethen
// (SIAM J. Sci. Comput. 40, 2018), weighted for a small relative error.
#pragma once

#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

/// Σ weight/(z - node), times Π (z - node): the numerator or the denominator of a fit.
struct Barycentric {
  std::vector<Complex> nodes, weights;

  /// Those within a few units of the origin; the nodes should be within one.
  std::vector<Complex> roots() const;
  /// Σ ((root - centre)/radius)^p over the roots in a disc, for p from 0 to `highest`. These are
  /// accurate even where the roots of a cluster are not.
  std::vector<Complex> power_sums(Complex centre, double radius, int highest) const;
};

struct FitPoint {
  Complex z, value;
  double scale = 0;       ///< The error at this point is measured in this unit.
  bool held_out = false;  ///< It only tests the fit.
};

struct RationalFit {
  Barycentric numerator, denominator;
  double error = kInfinity;  ///< The largest, over all points.
  /// Whether higher degrees did no better, even at the points that they were fitted to. The error
  /// is then the noise of the values.
  bool levelled = false;
  std::size_t worst = 0;  ///< The point that has that error.

  Complex operator()(Complex z) const;
  /// The derivative of the fit, or with the power -1 that of its reciprocal.
  Complex slope(Complex z, int power) const;
};

/// The fit of the lowest degree that has this error, or else about the least that any has.
RationalFit fit_rational(const std::vector<FitPoint>& points, double tolerance);

}  // namespace qzeros
