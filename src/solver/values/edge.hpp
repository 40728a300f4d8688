// The values round a patch, with the roots that are already known divided out.
#pragma once

#include <optional>

#include "qzeros/solver/finder.hpp"
#include "solver/values/patch.hpp"
#include "solver/values/rational.hpp"
#include "solver/values/value_table.hpp"

namespace qzeros {

/// Π (z - root)^order · e^(rate·(z - centre)): what is known of a function, and is divided out of
/// it.
struct KnownPart {
  std::vector<Root> roots;
  Complex rate = {}, centre = {};

  Scaled divide(Scaled value, Complex z) const;
  Complex log_slope(Complex z) const;
};

class Edge {
 public:
  /// `noise` is the least relative error that a fit will aim at.
  Edge(const Patch& patch, const ValueTable& table, const std::vector<Root>& known, double noise);

  /// Why the values cannot be fitted at all: too many are not finite, or are zero.
  const Obstruction& fault() const { return fault_; }
  /// With the growth that was taken out.
  const KnownPart& known() const { return known_; }
  /// In the coordinate (z - centre)/size of the patch.
  const std::vector<FitPoint>& points() const { return points_; }
  /// The winding number if no step of the phase is below `lowest_step`, or 2π above that; and about
  /// `count` of the points, with the root of that degree of their values.
  std::pair<int, std::vector<FitPoint>> as_power(double lowest_step, std::size_t count) const;
  /// Where the function itself is least, and so a noise of fixed size weighs most.
  Complex weakest_point() const { return weakest_; }
  /// The log of the largest value over the least.
  double log_range() const { return log_range_; }
  /// How much the errors of the known roots raise the noise, at worst.
  double blur() const { return blur_; }
  /// The part of the steps between neighbours in which the phase turns too far to be followed.
  double wild_part() const;
  /// The neighbours whose values differ most, for their distance.
  std::pair<Complex, Complex> steepest_step() const;
  /// The distance over which the edge sees a root at z: that to the nearest points.
  double view_distance(Complex z) const;

  /// Zeros less poles by the turning of the phase, apart from the known roots and these. Empty if a
  /// step turns too far.
  std::optional<std::int64_t> winding_without(const std::vector<Root>& roots) const;

 private:
  struct Entry {
    Complex z;
    Scaled value;
    std::size_t next = 0;  ///< In its loop.
    double blur = 1;
  };

  void take_out_growth(const Patch& patch);

  std::vector<Entry> entries_;
  Complex weakest_;
  Obstruction fault_;
  KnownPart known_;
  std::vector<FitPoint> points_;
  double log_range_ = 0;
  double blur_ = 1;
};

}  // namespace qzeros
