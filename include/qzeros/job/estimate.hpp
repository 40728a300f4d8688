// What a job will cost, from a model fitted to one core of an AMD EPYC with AVX-512. It orders the
// tasks, drives the progress bar and serves --dry-run; no result depends on it.
#pragma once

#include "qzeros/job/task.hpp"

namespace qzeros {

struct Estimate {
  double zeros = 0;  ///< NaN for a formula in a box, which cannot be known beforehand.
  double core_seconds = 0;
  double master_bytes = 0;
  double worker_bytes = 0;
  double file_bytes = 0;
  double writing_seconds = 0;  ///< Start-up and the result file, beside the tasks.
};

double estimate_seconds(const Task& task);
Estimate estimate_target(const Job& job, const Target& target);
/// For the job's shard, if it has one.
Estimate estimate_job(const Job& job);

}  // namespace qzeros
