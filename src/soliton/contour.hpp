// log a round a box: its count, and what the zeros inside it leave of a'/a.
#pragma once

#include "qzeros/solver/phase.hpp"
#include "soliton/cells.hpp"

namespace qzeros::soliton {

struct Integral {
  double value = 0, error = 0;
};

class Contour {
 public:
  /// Halves its pieces, all at once, until a'/a predicts the change of log a on each. Throws
  /// Obstruction if a value is not finite, or if that has no end.
  Contour(const Cells& cells, const Box& box);

  std::int64_t winding() const;
  /// The sum of (w - centre)^power over the zeros, roughly.
  Complex power_sum(Complex centre, int power) const;
  /// Cauchy's integral of a'/a, roughly. With P the polynomial of the zeros in the box, it is
  /// a'/a - P'/P inside the box, and -P'/P outside.
  Complex cauchy(Complex w) const;

  /// From left to right.
  std::vector<PathPoint> bottom() const;
  /// Of log |a| along the bottom.
  Integral along_bottom() const;

 private:
  Box box_;
  std::vector<PathPoint> points_;  ///< Anticlockwise from the lower left, and back to it.
  std::vector<Complex> changes_;   ///< Of log a, from each to the next.
};

}  // namespace qzeros::soliton
