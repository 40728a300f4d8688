// The one loop of Newton's method in doubles. Its callers differ only in their NewtonRules.
#pragma once

#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

struct NewtonRules {
  int order = 1;  ///< The multiplicity of the root, negative for a pole.
  int most_steps = 16;
  double reach = kInfinity;         ///< The steps fail if they go farther from the start.
  double longest_step = kInfinity;  ///< A longer step is cut to this length.
  /// A step of at most `short_step` + `short_part`·|z| is the last, though more could be gained.
  double short_step = 0;
  double short_part = 0;
  double least_size = 0;  ///< Added to |z| in the rounding error, for a root at the origin.
  bool damped = false;    ///< Whether a step is halved until |f| falls.
};

enum class NewtonEnd {
  kConverged,  ///< The last step was as small as the error of f allows.
  kShortStep,
  kOutOfSteps,
  kStalled,  ///< No damped step made |f| fall.
  kFailed,   ///< A step was not finite, or left the reach.
};

struct NewtonIterate {
  Complex z;
  Sample sample;
  Complex step;      ///< f/f'.
  double noise = 0;  ///< The error of that step.
};

struct NewtonRun {
  NewtonEnd end = NewtonEnd::kOutOfSteps;
  Complex z;                 ///< After the last step that was taken.
  double error = kInfinity;  ///< Finite only if the steps converged.
  std::vector<NewtonIterate> iterates;
};

NewtonRun run_newton(const AnalyticFunction& f, Complex start, const NewtonRules& rules);

}  // namespace qzeros
