// What a run needs to know of the merge that it serves.
#pragma once

#include "qzeros/run/run.hpp"

namespace qzeros {

/// Why a merge cannot do a task of this job that its parts do not answer, and what the user can do.
/// Empty if it can.
std::string obstacle_to_new_work(const Job& job, const RunOptions& options);

}  // namespace qzeros
