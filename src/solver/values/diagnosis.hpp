// Why values cannot be fitted: they are noisy, or jump, or are not those of an analytic function.
#pragma once

#include "solver/values/model.hpp"

namespace qzeros {

/// Whether the function depends on the conjugate of z, or is all noise.
Steps<Obstruction> test_analytic(ValueTable& table, Zone zone);

/// How rough the values are, if the error of a fit is their noise; else 0. A fit also stands still
/// before a feature that its samples do not resolve, but that is smooth and analytic from close by.
Steps<double> roughness_of(ValueTable& table, const Zone& zone, const FitModel& model);

/// Whether the function jumps, or is mostly noise, within the steepest step of an edge.
Steps<Obstruction> find_jump(ValueTable& table, const Edge& edge);

}  // namespace qzeros
