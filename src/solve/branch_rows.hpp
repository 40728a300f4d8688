// The branches of a sweep as rows of a result.
#pragma once

#include "job/plan/branch_plan.hpp"
#include "qzeros/store/rows.hpp"

namespace qzeros {

/// Fills in the columns that tell of branches.
void annotate(const BranchPlan& plan, std::size_t target, RegionRow& region);
std::vector<EventRow> event_rows(const BranchPlan& plan);
void for_each_curve_row(const BranchPlan& plan, const std::function<void(const CurveRow&)>& visit);

}  // namespace qzeros
