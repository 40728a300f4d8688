// What the summary says of a search by values: what it assumed, and what it could have missed.
#pragma once

#include "qzeros/job/job.hpp"
#include "solver/values/value_search.hpp"

namespace qzeros {

/// With semicolons between them.
std::string remarks_on(const ValueFindings& found, const ValueRules& rules);

}  // namespace qzeros
