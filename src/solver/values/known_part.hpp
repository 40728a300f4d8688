// What is known of a function, and is divided out of its values.
#pragma once

#include <span>

#include "qzeros/solver/finder.hpp"
#include "solver/values/value_table.hpp"

namespace qzeros {

/// Π (z - root)^order · e^(rate·(z - centre)).
struct KnownPart {
  std::vector<Root> roots;
  Complex rate = {}, centre = {};

  Scaled divide(Scaled value, Complex z) const;
  Complex log_slope(Complex z) const;
};

/// The exponential that levels these values of log |f| best; none if that gains little.
KnownPart growth_of(std::span<const Complex> points, std::vector<double> logs);

}  // namespace qzeros
