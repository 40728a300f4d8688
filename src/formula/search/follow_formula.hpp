// A zero of a formula, followed over one of its parameters.
#pragma once

#include "qzeros/function/formula.hpp"
#include "qzeros/solver/finder.hpp"
#include "solver/follow/follow.hpp"

namespace qzeros {

/// As `follow_root`, for a root of any multiplicity. The parameter `name` has the first value.
std::vector<FollowedRoot> follow_formula(const std::string& text, const Parameters& parameters,
                                         const std::string& name, const Root& root,
                                         const std::vector<std::string>& values, int digits);

}  // namespace qzeros
