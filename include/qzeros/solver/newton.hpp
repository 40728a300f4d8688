#pragma once

#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

struct NewtonStep {
  Complex z;           ///< Where the function was evaluated.
  double log_abs = 0;  ///< log |f| there.
  double step = 0;     ///< The length of the step that followed.
};

struct Polished {
  Complex z;
  double error = kInfinity;  ///< Infinite if the steps did not converge.
  std::vector<NewtonStep> steps;

  bool converged() const { return std::isfinite(error); }
};

/// Newton steps to a simple zero (`order` 1) or pole (-1), until they are as small as the error of
/// f allows. They fail if they go farther than `reach` from the start.
Polished polish(const AnalyticFunction& f, Complex start, double reach, int order = 1);

/// Sets to zero a part of z that is far below `error`, and adds the change to the error.
void drop_noise(Complex& z, double& error);

}  // namespace qzeros
