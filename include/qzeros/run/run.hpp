// A job from start to finish, on the master: checkpoint, tasks, result file.
#pragma once

#include "qzeros/cluster/master.hpp"
#include "qzeros/store/reader.hpp"

namespace qzeros {

enum ExitStatus : int {
  kDone = 0,
  kFailed = 1,
  kBadInput = 2,
  kNotAllResolved = 3,
  kStoppedEarly = 75,
};

/// In the current folder; named after the job file if there is one, and else after the job.
std::filesystem::path default_output(const Job& job, const std::filesystem::path& job_file);

/// Throws InputError unless the output can be written and may be; creates nothing.
void check_output(const RunOptions& options);

/// Also throws if the output is to be resumed, and is the result of another job.
void check_run(const Job& job, const RunOptions& options);

/// Gives the finished file. Throws Stopped, after saving, if it was asked to stop or ran out of
/// time. `seed` may put results into the checkpoint before any task runs.
ResultFile run_job(Master& master, const Job& job, const RunOptions& options,
                   const std::function<void(ResultStore&)>& seed = {});

/// Runs the whole job on the results of all its shards, so the file is that of an unsharded run.
/// What no shard could do alone is done here: the census across borders, and what it finds missing.
ResultFile merge_shards(Master& master, const std::vector<std::filesystem::path>& parts,
                        const RunOptions& options);

/// Joins the parts of a sharded job, or whole results over different ranges, windows or values.
ResultFile merge_results(Master& master, const std::vector<std::filesystem::path>& parts,
                         const RunOptions& options);

ExitStatus exit_status_of(const ResultFile& file);

std::string library_versions();

}  // namespace qzeros
