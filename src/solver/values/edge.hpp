// The values round a zone, with the roots that are already known divided out.
#pragma once

#include <optional>

#include "solver/values/error_model.hpp"
#include "solver/values/known_part.hpp"
#include "solver/values/rational.hpp"
#include "solver/values/zone.hpp"

namespace qzeros {

class Edge {
 public:
  Edge(const Zone& zone, const std::vector<Loop>& loops, const ValueTable& table,
       const std::vector<Root>& known, const Noise& noise);

  /// Why the values cannot be fitted at all: too many are not finite, or zero, or drowned.
  const Obstruction& fault() const { return fault_; }
  /// The least relative error that the noise allows a fit.
  double aim() const { return aim_; }
  /// With the growth that was taken out.
  const KnownPart& known() const { return known_; }
  /// In the coordinate (z - centre)/size of the zone, and in units of e^log_unit.
  const std::vector<FitPoint>& points() const { return points_; }
  double log_unit() const { return unit_ * std::numbers::ln2; }
  /// From each of those points to the next.
  std::vector<std::pair<Complex, Complex>> steps() const;

  struct Power {
    int order;
    Complex log_unit;
    std::vector<FitPoint> points;
  };
  /// The winding number if no step of the phase is below `lowest_step`, or 2π above that; and about
  /// `count` of the points, with the root of that degree of their values.
  Power as_power(double lowest_step, std::size_t count) const;

  /// Where the function itself is least, and so a noise of fixed size weighs most.
  Complex weakest_point() const { return weakest_; }
  /// The log of the largest value over the least; and the same without the extreme eighths.
  double log_range() const { return log_range_; }
  double usual_log_range() const { return usual_log_range_; }
  /// How many times the errors of the known roots raise the noise, at worst.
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
    double log_size = 0;   ///< Of the function itself.
    std::size_t next = 0;  ///< In its loop.
    double blur = 0;
  };

  void take_out_growth();
  void set_scales(const Noise& noise);

  std::vector<Entry> entries_;
  Complex weakest_;
  Obstruction fault_;
  KnownPart known_;
  std::vector<FitPoint> points_;
  double unit_ = 0, aim_ = 0;
  double log_range_ = 0, usual_log_range_ = 0;
  double blur_ = 1;
};

}  // namespace qzeros
