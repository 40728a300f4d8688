// Where ζ# may have zeros on the left, from the residues at the first poles of G. docs/method.md
// derives the test under "The rows on the left".
#pragma once

#include "qzeros/zeta/strip.hpp"

namespace qzeros {

struct LeftRows {
  double leftmost =
      0;  ///< The least Re k, within the limit of a census, at which there may be one.
  /// The greatest Re k beyond that limit at which one is expected; NaN if there is none.
  double beyond = kNaN;
  bool endless = false;  ///< Whether a row of them goes on for ever.
};

LeftRows left_rows(const Shape& shape, Interval heights);

/// The same as `strip_census`, but blind to those rows, as format 1 planned it.
Census census_of_format_1(const Shape& shape, const std::optional<Interval>& re,
                          const std::optional<Interval>& im);

}  // namespace qzeros
