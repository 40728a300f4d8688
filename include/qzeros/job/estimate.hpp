// What a job will cost, from a fitted model. It orders the tasks, drives the progress bar, and is
// what --dry-run corrects by timing. For ζ# the same model chooses between the two proved
// evaluators, and refuses a job whose series would be too long. So it can change the last bits of a
// result, the size of a disc, and whether a proof is tried again by the series; it cannot make a
// result wrong.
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
