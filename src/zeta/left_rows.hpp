// Where ζ# may have zeros on the left, from the residues at the first poles of G. docs/method.md
// derives the test under "The rows on the left".
#pragma once

#include "qzeros/zeta/strip.hpp"

namespace qzeros {

/// The least Re k, within the limit of a census, at which there may be a zero; 0 if there is none.
double leftmost_row(const Shape& shape, Interval heights);

struct FarRows {
  double first = kNaN;   ///< The greatest Re k beyond that limit at which a zero is expected.
  bool endless = false;  ///< Whether a row of them goes on for ever.
};
FarRows far_rows(const Shape& shape, Interval heights);

/// Where a strip is tall against a, the saddles of the line and of the floor are as large at one
/// height. There a row with 2/d zeros for each unit runs to the right for ever. This is that
/// height, or infinity.
inline double endless_row_on_right(const Shape& shape) {
  return shape.d < 2 ? kPi * shape.a / (1 - shape.d / 2) : kInfinity;
}

/// A census that begins with `re_lines` on the left, and reaches at least to `leftmost`, and by one
/// narrow column past it.
Census census_from(const Shape& shape, const std::optional<Interval>& re,
                   const std::optional<Interval>& im, std::vector<double> re_lines,
                   double leftmost);

}  // namespace qzeros
