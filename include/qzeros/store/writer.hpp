#pragma once

#include <vector>

#include "qzeros/store/checkpoint.hpp"
#include "qzeros/store/rows.hpp"

namespace qzeros {

/// How a run went; none of it is part of the result.
struct RunFacts {
  std::vector<RankRow> ranks;
  std::string started;  ///< In ISO 8601.
  std::string slurm_job_id;
  std::string libraries;
  double wall_seconds = 0;  ///< Up to the writing of the file.
  double checkpoint_seconds = 0;
  std::int64_t restored_tasks = 0;
};

/// Writes under a temporary name, and renames when all is on disk. Rows pass through a chunk at a
/// time, so memory does not grow with the file.
void write_result_file(const std::filesystem::path& path, const Job& job, Checkpoint& results,
                       const RunFacts& facts);

std::string hdf5_version();

}  // namespace qzeros
