// A function of z and of a real parameter t, of which only values are known.
#pragma once

#include "qzeros/function/analytic.hpp"

namespace qzeros {

struct Reading {
  Complex log;       ///< Of the value, on any branch.
  double error = 0;  ///< Relative, as far as it is known beforehand.
};

using MovingValues = std::function<std::vector<Reading>(const std::vector<Complex>&, double t)>;

/// The logarithm of the same number, with the least phase.
inline Complex least_turn(Complex log) { return {log.real(), std::remainder(log.imag(), 2 * kPi)}; }

}  // namespace qzeros
