// One simple root of a MovingFunction, taken along a straight line in k by steps that keep it apart
// from all other roots.
#pragma once

#include <optional>

#include "function/ball_arithmetic.hpp"
#include "solver/follow/moving_function.hpp"

namespace qzeros {

struct PathNode {
  Ball k, z;              ///< Exact; z is the root to a tiny part of the reach.
  Ball slope;             ///< ∂f/∂z.
  double log2_reach = 0;  ///< Within this distance of z, f is nearly linear.
};

/// The root of f(·, k) that secant steps from the guess reach, to 2^log2_target. The guess is about
/// 2^log2_error from it.
std::optional<Ball> root_near(const MovingFunction& f, const Ball& k, const Ball& guess,
                              double log2_error, double log2_target, double log2_reach);

class Walker {
 public:
  /// Empty unless f has a simple root within about `error` of z. `range` is the length of the whole
  /// way in k.
  static std::optional<Walker> start(const MovingFunction& f, const Ball& k, Complex z,
                                     double error, double range);

  /// Takes one step towards `target`. False if no step of 2^log2_least or more can be taken.
  bool step_towards(const Ball& target, double log2_least);

  const PathNode& here() const { return here_; }
  bool at(const Ball& k) const { return acb_equal(here_.k, k) != 0; }
  /// The value of k at the first step that balls could not decide; NaN if there was none.
  double first_unproved() const { return first_unproved_; }

 private:
  Walker(const MovingFunction& f, double range)
      : f_(&f), range_(range), log2_step_(std::log2(range)) {}

  Ball value(const Ball& z, const Ball& k) const;
  std::optional<Ball> quotient(const Ball& z, const Ball& k, const Ball& offset);
  std::optional<PathNode> node_at(const Ball& k, const Ball& z, double log2_reach);
  /// How near a step is to the limits that three points of it show: 1 at the limit.
  double strain_of(const Chord& chord, const PathNode& next, double& log2_miss);
  bool proves(const Chord& chord, const PathNode& next, double log2_miss) const;

  const MovingFunction* f_;
  double range_;
  double log2_step_;
  long bits_ = 0;
  PathNode here_;
  Ball velocity_;
  bool last_unproved_ = false;
  double first_unproved_ = kNaN;
};

}  // namespace qzeros
