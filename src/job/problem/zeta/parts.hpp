// The longer answers of the Problem for ζ#, each from a file of this folder.
#pragma once

#include "job/problem/problem.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"

namespace qzeros {

/// classical_starts.cpp
std::unique_ptr<Starts> classical_starts(const Job& job, const Shape& shape);
std::vector<Record> begin_at_limits(const Shape& shape, const LocateTask& task);

/// cost.cpp
double zeta_task_seconds(const Shape& shape, const Task& task);
Estimate estimate_zeta_job(const Job& job, const Shape& shape);
void check_series_length(const Job& job, const Target& target);

/// value.cpp
PointValue zeta_value_at(const SharpZeta& zeta, const DecimalPoint& point,
                         const ValueOptions& options);

}  // namespace qzeros
