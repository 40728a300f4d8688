// The boxes of a census: a grid that tiles a region. Counting a box is a task of its own
// (count_in_box); this class only decides which boxes there are.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "qzeros/solver/phase.hpp"

namespace qzeros {

/// How a region grows sideways while its outer columns hold zeros.
struct Widening {
  std::vector<double> left;  ///< Further lines, from the inside outwards.
  std::vector<double> right;
  bool ends_on_left =
      true;  ///< If the zeros are known to go on there, the region is not too narrow.
};

class Census {
 public:
  /// The lines are in rising order. No line moves by more than about `largest_shift`.
  Census(const std::vector<double>& re_lines, const std::vector<double>& im_lines,
         double largest_shift, std::optional<Widening> widening = {});

  /// About `count` boxes of similar sides, with no line through the middle of the region.
  static Census tiling(const Box& region, int count);

  /// From the top down.
  std::vector<Box> boxes() const;
  /// The place in `boxes` of the one that holds z.
  std::optional<std::size_t> box_of(Complex z) const;
  Box region() const;

  void record(const Box& box, const Count& count);
  std::optional<Count> count(const Box& box) const;

  /// Once all boxes are counted: moves the lines that met a zero, or else widens the region, also
  /// to take in zeros known from `leftmost` to `rightmost`. True if there are new boxes to count.
  bool adjust(double leftmost, double rightmost);
  /// Whether an outer column holds zeros and the region may grow no more.
  bool too_narrow() const;

 private:
  struct Line {
    double position;
    int moves = 0;
  };

  Box box(std::size_t column, std::size_t row) const;
  bool column_has_zeros(std::size_t column) const;
  bool move_obstructed_lines();

  std::vector<Line> re_, im_;
  double largest_shift_;
  std::optional<Widening> widening_;
  std::map<std::array<double, 4>, Count> counts_;
};

}  // namespace qzeros
