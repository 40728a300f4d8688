// The work behind each kind of task.
#pragma once

#include "qzeros/job/task.hpp"

namespace qzeros {

/// `f` is the function that the rectangles and Newton steps run on.
std::vector<Record> locate(const Target& target, const AnalyticFunction& f, const LocateTask& task);
Record record_of(const Root& root);

Refinement refine(const BallFunction& f, const RefineTask& task);
Refinement verify(const BallFunction& f, const VerifyTask& task);

}  // namespace qzeros
