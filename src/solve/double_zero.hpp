// A double zero of a formula, of ζ# or of given values, from a start.
#pragma once

#include "qzeros/job/job.hpp"
#include "solver/follow/double_zero.hpp"

namespace qzeros {

/// `names` are one complex parameter, or two real ones, which for ζ# are a and d. These throw
/// InputError for bad input, and are empty if the start leads to no double zero.
std::optional<DoubleZero> find_double_zero(const Target& target,
                                           const std::vector<std::string>& names, Complex z,
                                           const TwoReals& start, bool certify);

/// What to tell the user then.
inline constexpr const char* kNoDoubleZero =
    "the steps from that start led to no double zero. Begin between two zeros that are near each "
    "other, with parameters that can move them in two directions";

}  // namespace qzeros
