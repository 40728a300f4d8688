#include "qzeros/job/estimate.hpp"

#include <algorithm>

#include "job/problem/problem.hpp"

namespace qzeros {
namespace {

constexpr double kBaseBytes = 45e6;
constexpr double kEmptyFileBytes = 2.5e5;
constexpr double kStartSeconds = 0.06;
constexpr double kSecondsPerFileByte = 4e-8;

}  // namespace

double estimate_seconds(const Task& task) { return make_problem(task.target)->seconds(task); }

Estimate estimate_target(const Job& job, const Target& target) {
  const auto problem = make_problem(target);
  return problem->out_of_reach(job).empty() ? problem->estimate(job) : Estimate{};
}

Estimate estimate_job(const Job& job) {
  const double share = job.shard ? 1.0 / job.shard->count : 1;
  Estimate total;
  for (std::size_t i = 0; i < job.target_count(); ++i) {
    const Estimate one = estimate_target(job.window_of(i), job.target(i));
    total.zeros += share * one.zeros;
    total.core_seconds += share * one.core_seconds;
    total.file_bytes += (job.shard ? 2 * share : 1) * one.file_bytes;
    total.master_bytes = std::max(total.master_bytes, share * one.master_bytes);
    total.worker_bytes = std::max(total.worker_bytes, one.worker_bytes);
  }
  total.worker_bytes += kBaseBytes;
  total.master_bytes += total.worker_bytes;
  total.file_bytes += kEmptyFileBytes;
  total.writing_seconds = kStartSeconds + kSecondsPerFileByte * total.file_bytes;
  return total;
}

}  // namespace qzeros
