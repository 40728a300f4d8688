// A root to any number of digits, in ball arithmetic. The errors here are estimates.
#pragma once

#include <optional>

#include "qzeros/function/ball.hpp"

namespace qzeros {

/// Secant steps to a simple zero. Each value is computed only as accurately as the next two steps
/// need, so the whole costs a few evaluations at the final precision.
class SecantRefiner {
 public:
  /// `start` is within about 2^log2_error of the zero. No value will be needed for a position
  /// finer than 2^log2_finest.
  SecantRefiner(const BallFunction& f, const Ball& start, double log2_error, double log2_finest);

  /// Steps until one is shorter than 2^log2_target. False if they do not converge, or if they go
  /// farther than `reach` from the start.
  bool refine_to(double log2_target, double reach);

  const Ball& zero() const { return z_; }
  /// log2 |f'| near the zero.
  double log2_slope() const { return log2_of(upper_bound(slope_)); }

 private:
  Ball evaluate(const Ball& z, double log2_accuracy);
  void update_slope();

  const BallFunction& f_;
  Ball start_, z_, value_, last_z_, last_value_, slope_;
  long extra_bits_;
  double log2_last_error_;
};

/// A multiple zero (`order` above 1) or a pole (below 0), to 2^log2_target. Empty if it turns out
/// to be a cluster that is wider than that.
std::optional<Ball> refine_multiple(const BallFunction& f, const Ball& start, double log2_error,
                                    int order, double log2_target);

}  // namespace qzeros
