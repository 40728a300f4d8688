// Proof that the branches of a region are linked rightly, and that it holds no other root.
#pragma once

#include <functional>

#include "solver/find/region.hpp"
#include "solver/follow/moving_function.hpp"
#include "solver/follow/traced.hpp"

namespace qzeros {

/// Nothing is proved within this distance of the event. It is 0 for one that needs no such gap.
double unproved_round(const BranchEvent& event, double range);

/// The stays have the parameter itself as their t. Each zero and pole of theirs must be a simple
/// zero of `f`. `guesses` gives the roots at one value, and need not be right. The result names
/// the first stretch between `from` and `to` on which the proof fails.
std::optional<Doubt> prove_branches(const MovingFunction& f, const Region& region, double from,
                                    double to, double range, const Traced& traced,
                                    const std::function<std::vector<Root>(double)>& guesses);

}  // namespace qzeros
