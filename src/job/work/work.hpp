// The work behind each kind of task.
#pragma once

#include "job/problem/problem.hpp"

namespace qzeros {

std::vector<Record> locate(const Target& target, const Problem& problem, const LocateTask& task);
/// From the root that `record` has at the sweep's first value. Sets its `path_end`, or its failure.
void follow_root(const Target& target, const SweepStart& sweep, Record& record);

Result search(const Problem& problem, const SearchTask& task);
Record record_of(const Root& root);

Refinement refine(const ProofRules& problem, const RefineTask& task);
Refinement verify(const Problem& problem, const VerifyTask& task);

}  // namespace qzeros
