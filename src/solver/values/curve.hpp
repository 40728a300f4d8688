// A line or a circle that bounds zones. It keeps the places at which it has been sampled, so that
// all zones along it share them.
#pragma once

#include <memory>
#include <set>
#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

class Curve {
 public:
  /// `direction` has the length 1.
  static std::shared_ptr<Curve> line(Complex through, Complex direction);
  static std::shared_ptr<Curve> circle(Complex centre, double radius);

  /// The places of a circle are its angles, from this one on. It is no round angle, since symmetric
  /// problems have their roots at those.
  static constexpr double kFirstAngle = 0.3719;

  bool is_circle() const { return radius_ > 0; }
  Complex centre() const { return origin_; }
  double radius() const { return radius_; }
  /// The length of one unit of the place.
  double unit() const { return is_circle() ? radius_ : 1; }

  Complex at(double place) const {
    return origin_ + (is_circle() ? std::polar(radius_, place) : place * direction_);
  }
  double place_of(Complex z) const;
  /// The distance, positive on the left of a line and inside a circle.
  double height(Complex z) const;
  /// The direction in which the height rises.
  Complex normal(double place) const {
    return is_circle() ? -std::polar(1.0, place) : Complex(0, 1) * direction_;
  }
  /// Places on this curve.
  std::vector<double> crossings(const Curve& other) const;

  /// Adds samples between two places until they are about `gap` apart, and half that from the ends.
  /// With `at_most`, no gap is larger.
  void fill(double from, double to, double gap, bool at_most);
  /// A place near the middle of two. At even spacing, a fast wave could pass for a slow one.
  double between(double from, double to) const;

  std::set<double> samples;

 private:
  /// From -1/2 to 1/2, and the same on each run.
  double scatter(double from, double to) const;

  Complex origin_, direction_;
  double radius_ = 0;
};

/// Samples at a mean distance of 1 are at most so far apart.
inline constexpr double kWidestGap = 1.3;

}  // namespace qzeros
