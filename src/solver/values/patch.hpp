// A part of a region, with the points on its edge at which the function is sampled. It is a
// rectangle, in real and imaginary part or in radius and angle.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "solver/find/region.hpp"

namespace qzeros {

class Patch {
 public:
  explicit Patch(const Region& region);
  static Patch disc(Complex centre, double radius);

  const Region& region() const { return region_; }
  Complex centre() const { return region_.box.centre(); }
  /// Half its extent: the longer way, and the shorter way.
  double size() const { return std::max(region_.box.width(), region_.box.height()) / 2; }
  double thickness() const;
  /// A point well inside, at no round fraction of it.
  Complex inner_point() const;

  /// Adds points until the edge has about so many.
  void sample(int count);
  /// One closed loop, or two for an annulus. Each has the patch on its left.
  std::vector<std::vector<Complex>> loops() const;
  /// They keep the points of the whole, and share those on the cut.
  std::pair<Patch, Patch> halves() const;

 private:
  /// Along a side one coordinate varies. Its ends are listed, but not sampled: a corner is where
  /// users' functions have their poles and their 0/0.
  using Side = std::vector<double>;

  Complex point(double x, double y) const;
  Complex point_on(std::size_t side, double t) const;
  /// Of one unit of the side's coordinate; 0 for a side that is no edge.
  double unit_length(std::size_t side) const;
  void set_span(const Box& span);

  Region region_;
  Box span_;                   ///< Of the two coordinates.
  bool closed_round_ = false;  ///< Whether the angle goes all the way round.
  std::array<Side, 4> sides_;  ///< Low y, high x, high y, low x; each in rising order.
};

}  // namespace qzeros
