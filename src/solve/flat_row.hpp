// Between the outcome for one root and its row in a result file.
#pragma once

#include "qzeros/job/report.hpp"
#include "qzeros/store/rows.hpp"

namespace qzeros {

/// Without its region, and without the links to its trace.
ZeroRow flatten(const Row& row);
/// Likewise. The position is the refined one, if there is one.
Row unflatten(const ZeroRow& row);
Refinement refinement_of(const ZeroRow& row);
Grade grade_named(const std::string& name);

Target function_of(const RegionRow& region);

/// The multiplicity, negative for a pole.
std::int32_t order_of(const ZeroRow& row);

}  // namespace qzeros
