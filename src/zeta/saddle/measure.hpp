// log μ(x) at the nodes of the saddle-point form: which expansion serves a node, and to what order.
#pragma once

#include "qzeros/zeta/shape.hpp"
#include "zeta/saddle/kernel.hpp"

namespace qzeros {

/// Times a. The poles of g begin at Im k = πa, and so does the floor's part in the sum.
inline constexpr double kTallestStrip = 2.6;
inline constexpr double kSmallestA = 8;  ///< The series Q is asymptotic in 1/a.
/// The power series in x/a converges for |x ± c| < 2πa; it is used up to this many times a.
inline constexpr double kNearReach = 4.4;
/// The series in q^(x ± c) is used where their real parts are above this many times a.
inline constexpr double kFarReach = 0.7;
/// e^(-2π·distance) is below rounding error this far from a row of poles with spacing 1.
inline constexpr double kRowDistance = 7;

class MeasureLogs {
 public:
  MeasureLogs(const Shape& shape, Complex k);

  /// Fills in the logs and slopes. False if that would take too long.
  bool compute(kernel::Range range, kernel::Nodes& nodes);

  /// The size of the largest quantity that was rounded on the way to a log.
  double magnitude() const { return magnitude_; }

 private:
  void extend_series(int degree);
  /// How fast the far series falls at a node; 0 where it does not hold.
  double far_decay(std::size_t i, const kernel::Nodes& nodes) const;
  void compute_far(kernel::Range block, double decay, int runs, kernel::Nodes& nodes);
  /// Whether doubles can multiply out the first factors of μ at a node.
  bool can_shift(std::size_t i, const kernel::Nodes& nodes) const;
  /// For single nodes, on one side if they are not to be `shifted`.
  void compute_scattered(const std::vector<std::size_t>& places, bool shifted,
                         kernel::Nodes& nodes);
  void compute_anywhere(std::size_t i, kernel::Nodes& nodes);

  Shape shape_;
  kernel::Measure measure_;
  double c_size_;
  int known_degree_ = -1;
  double magnitude_ = 0;
  double shifts_ = 0;
  kernel::FarMeasure far_;
  double log_over_a_ = 0;
  std::vector<std::array<double, 2>> far_weights_;
};

}  // namespace qzeros
