// The work behind a BranchTask.
#pragma once

#include "job/problem/kind.hpp"
#include "qzeros/job/task.hpp"
#include "solver/follow/moving_values.hpp"
#include "solver/follow/traced.hpp"

namespace qzeros {

/// Its t are places. What enters or leaves does so on the way from `task.from` to `task.to`.
Traced trace(const Target& target, const BranchTask& task, OwnCode code);

/// Whether the place of a value of this parameter is its logarithm.
inline bool has_log_places(const Target& target, const std::string& name) {
  return target.is_zeta() && name == "a";
}

std::string encode(const Traced& traced);
Traced decode_traced(std::string_view bytes);

/// The target with another value of a parameter, which for ζ# is a or d.
Target with_value(Target target, const std::string& name, std::string value);
std::vector<Reading> readings_of(const AnalyticFunction& f, const std::vector<Complex>& points);

}  // namespace qzeros
