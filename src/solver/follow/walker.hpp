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

  enum class Steps { kProvedIfPossible, kProvedOnly };
  /// Takes one step towards `target`. False if no step of 2^log2_least or more can be taken.
  bool step_towards(const Ball& target, double log2_least, Steps steps);

  const PathNode& here() const { return here_; }
  bool at(const Ball& k) const { return acb_equal(here_.k, k) != 0; }
  /// The radius of the tube round the last step; empty if none was proved.
  const std::optional<Ball>& tube() const { return tube_; }
  long bits() const { return bits_; }

 private:
  Walker(const MovingFunction& f, double range)
      : f_(&f), range_(range), log2_step_(std::log2(range)) {}

  Ball value(const Ball& z, const Ball& k) const;
  std::optional<Ball> quotient(const Ball& z, const Ball& k, const Ball& offset);
  std::optional<PathNode> node_at(const Ball& k, const Ball& z, double log2_reach);
  /// How near a step is to the limits that three points of it show: 1 at the limit.
  double strain_of(const Chord& chord, const PathNode& next, double& log2_miss);
  std::optional<Ball> tube_round(const Chord& chord, const PathNode& next, double log2_miss) const;

  const MovingFunction* f_;
  double range_;
  double log2_step_;
  long bits_ = 0;
  PathNode here_;
  Ball velocity_;
  std::optional<Ball> tube_;
  bool last_unproved_ = false;
};

}  // namespace qzeros
