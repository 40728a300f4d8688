// One zero of a costly function, from a start near it.
#pragma once

#include "solver/values/probes.hpp"
#include "solver/values/value_search.hpp"

namespace qzeros {

/// A start that leads to no zero is given up after so many values.
inline constexpr std::int64_t kMostStartValues = 600;

struct MeasuredZero {
  Root root;
  /// The function round it. Without terms if the zero is no plain simple one, and a search found
  /// it.
  CircleSeries near = {};
};

/// A simple zero near the centre of a circle, with its error. The circle must be well clear of
/// other roots, and is wide, so that it shows noise which is constant from close by.
Steps<std::optional<MeasuredZero>> measure_zero(ValueTable& table, Complex centre, double radius,
                                                Noise noise, double scale);

/// The table should have the limit `kMostStartValues`.
Steps<std::optional<MeasuredZero>> zero_from_start(ValueTable& table, Complex start,
                                                   ValueSearchOptions options);

}  // namespace qzeros
