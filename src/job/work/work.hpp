// The work behind each kind of task.
#pragma once

#include "job/problem/problem.hpp"
#include "qzeros/job/source.hpp"

namespace qzeros {

/// Runs encoded tasks as `run_encoded_task` does. The code must outlive it.
Executor executor_for(OwnCode code);

std::vector<Record> locate(const Problem& problem, const LocateTask& task);
/// Finds the roots at the sweep's first value, and follows them to the task's values.
std::vector<Record> locate_swept(const Target& target, LocateTask task, OwnCode code);
/// Those within about `reach` of z, and the nearest of them.
std::vector<Root> zeros_near(const Evaluators& problem, Complex z, double reach);
std::optional<Root> zero_near(const Evaluators& problem, Complex z, double reach);

Result search(const Problem& problem, const SearchTask& task);
Result result_of(Searched searched);
Record record_of(const Root& root);

Result refine(const ProofRules& problem, const RefineTask& task);
Refinement verify(const Problem& problem, const VerifyTask& task);

}  // namespace qzeros
