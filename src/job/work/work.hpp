// The work behind each kind of task.
#pragma once

#include "job/problem/problem.hpp"

namespace qzeros {

std::vector<Record> locate(const Problem& problem, const LocateTask& task);

Result search(const Problem& problem, const SearchTask& task);
Record record_of(const Root& root);

Refinement refine(const Problem& problem, const RefineTask& task);
Refinement verify(const Problem& problem, const VerifyTask& task);

}  // namespace qzeros
