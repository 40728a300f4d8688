// A part of a region: what lies on given sides of some lines and circles.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "qzeros/solver/box.hpp"
#include "solver/values/curve.hpp"

namespace qzeros {

struct CurveSide {
  std::shared_ptr<Curve> curve;
  int sense = 1;     ///< The sign of the heights on this side.
  double slack = 0;  ///< A root so far beyond the curve still belongs to this side.

  double depth(Complex z) const { return sense * curve->height(z); }
};

/// A sample on the edge of a zone.
struct EdgePoint {
  Complex z;
  std::size_t border = 0;
  double place = 0;
};
/// Closed, with the zone on its left.
using Loop = std::vector<EdgePoint>;

std::vector<Complex> points_of(const std::vector<Loop>& loops);

class Zone {
 public:
  static Zone of(const Box& box);
  static Zone disc(Complex centre, double radius);
  /// What is left on that side; it may be empty.
  Zone clipped(const CurveSide& side) const;
  std::pair<Zone, Zone> halves() const;
  /// If it is far wider than a round hole in it: the ring next to the hole, and the rest.
  std::optional<std::pair<Zone, Zone>> peeled() const;

  /// About the distance to the edge; negative outside.
  double depth(Complex z) const;
  const Box& box() const { return box_; }
  Complex centre() const { return box_.centre(); }
  /// Half its extent: the longer way, and about that of the shorter way.
  double size() const { return std::max(box_.width(), box_.height()) / 2; }
  double thickness() const { return thickness_; }
  double perimeter() const;
  bool empty() const { return borders_.empty(); }
  /// A point well inside, at no round fraction of it.
  Complex inner_point() const { return inner_point_; }
  double slack() const { return std::ranges::max(sides_, {}, &CurveSide::slack).slack; }
  /// Bounds the error of `depth`.
  double rounding() const { return 16 * kEpsilon * (size_of(centre()) + size()); }

  /// These add samples to the curves, which other zones share.
  void sample(int count) const;
  void sample_to(double widest_gap) const;
  /// A corner itself is never taken: that is where users' functions have their poles and their 0/0.
  void sample_corners(double distance) const;
  /// For two neighbours in a loop. False if they are too close to tell which side a root is on.
  bool sample_between(const EdgePoint& from, const EdgePoint& to) const;
  /// The samples, without those that are closer than `least_gap` to the last one or to a corner.
  std::vector<Loop> loops(double least_gap = 0) const;

 private:
  /// A part of the edge, between two places of one curve.
  struct Border {
    CurveSide side;
    double low, high;

    double first() const { return side.sense > 0 ? low : high; }
    double last() const { return side.sense > 0 ? high : low; }
    double length() const { return (high - low) * side.curve->unit(); }
  };

  /// Only the sides in `bounding` can have borders.
  Zone(std::vector<CurveSide> sides, const std::vector<CurveSide>& bounding);
  void add_borders(const CurveSide& side, const std::vector<CurveSide>& bounding);
  void measure();
  /// A gap on that border: less on a small circle, which needs as many samples as a large one.
  double gap_on(const Border& border, double gap) const;

  std::vector<CurveSide> sides_;
  std::vector<Border> borders_;
  Box box_;
  Complex inner_point_;
  double thickness_ = 0;
};

}  // namespace qzeros
