// Between the tasks of a function that gives only values, and the solver.
#pragma once

#include "job/problem/kind.hpp"
#include "qzeros/job/task.hpp"
#include "solver/follow/moving_values.hpp"
#include "solver/values/start.hpp"

namespace qzeros {

ValueSearchOptions options_of(const ValueRules& rules, bool slopes);

/// What a ValuesTask gave, with the errors that the user has stated.
std::vector<Reading> readings_of(const Result& values, const FunctionKind& kind,
                                 const ValueRules& rules);

/// What becomes of the start at that place of a task. Its trace is still to be encoded.
Steps<std::pair<Record, Trace>> locate_by_values(ValueTable& table, const LocateTask& task,
                                                 std::size_t place);

}  // namespace qzeros
