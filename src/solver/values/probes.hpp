// Placing a simple root from values on a circle round it.
#pragma once

#include "solver/values/error_model.hpp"
#include "solver/values/known_part.hpp"

namespace qzeros {

std::vector<Complex> circle_points(Complex centre, double radius, int count);
/// The coefficients of the polynomial through values at such points, in (z - centre)/radius.
std::vector<Complex> fourier(const std::vector<Complex>& values);

/// f on a circle as such a polynomial, times 2^unit.
struct CircleSeries {
  Complex centre;
  double radius = 0;
  std::vector<Complex> c;
  double unit = 0;

  /// The value and the slope in w = (z - centre)/radius, without the last `dropped` terms.
  std::pair<Complex, Complex> at(Complex w, std::size_t dropped = 0) const;
  /// About the distance from a root in the circle to the next root or pole.
  double clearance() const;
};

/// Of f with `others` divided out; with the order -1, of its reciprocal.
Steps<CircleSeries> series_on_circle(ValueTable& table, Complex centre, double radius, int count,
                                     KnownPart others, int order);

struct Sighting {
  Complex z;
  double error = kInfinity;  ///< Infinite if the values are not those round one simple root.
  double log_slope = 0;      ///< log |f/(z - root)| on the circle; of a lone zero, log |f'|.
  /// Of a probe. The error of the root, as a part of the radius, is still to be added.
  Derivative derivative = {};
  double radius = 0;
};

/// The root of the lower terms. The last three measure the noise, and what the series leaves out.
Sighting root_of(const CircleSeries& series);

/// f' at a zero well inside the circle, whose error includes all noise of the values.
Derivative derivative_from(const CircleSeries& series, const Root& zero);

/// From a few values on a tiny circle. It never asks for the root itself, where a pole would make
/// the user's code divide by zero. With `slopes` the function has a derivative.
Steps<Sighting> probe(ValueTable& table, Complex centre, double radius, KnownPart others, int order,
                      bool slopes);

}  // namespace qzeros
