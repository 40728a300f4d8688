// Where a census of ζ# looks.
#pragma once

#include <optional>

#include "qzeros/solver/census.hpp"
#include "qzeros/zeta/shape.hpp"

namespace qzeros {

struct Interval {
  double low = 0;
  double high = 0;
};

/// Steps along an edge are at most this long; shorter than the spacing of the poles.
inline constexpr double kLongestCensusStep = 0.7;

/// The heights that are searched. The strip is open, so a wanted interval keeps a little clear of
/// the real axis and of the poles.
Interval census_heights(const Shape& shape, const std::optional<Interval>& wanted);

/// No census goes farther than this from the imaginary axis.
double widest_census(const Shape& shape);

/// Roughly the number of zeros below a height.
double estimate_zeros_below(const Shape& shape, double height);

/// Whether a·d is so small that zeros move far and fill an area, not a curve.
bool zeros_wander(const Shape& shape);

/// Without `re`, the region takes in the rows that are expected on the left, and widens until its
/// outer columns are empty.
Census strip_census(const Shape& shape, const std::optional<Interval>& re,
                    const std::optional<Interval>& im);

}  // namespace qzeros
