// Between the tasks of a function that gives only values, and the solver.
#pragma once

#include "qzeros/job/task.hpp"
#include "solver/values/start.hpp"

namespace qzeros {

ValueSearchOptions options_of(const ValueRules& rules, bool slopes);

/// What becomes of the start at that place of a task. Its trace is still to be encoded.
Steps<std::pair<Record, Trace>> locate_by_values(ValueTable& table, const LocateTask& task,
                                                 std::size_t place);

}  // namespace qzeros
