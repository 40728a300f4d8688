#pragma once

#include "qzeros/store/checkpoint.hpp"
#include "qzeros/store/rows.hpp"

namespace qzeros {

/// Writes under a temporary name, and renames when all is on disk. Rows pass through a chunk at a
/// time, so memory does not grow with the file.
void write_result_file(const std::filesystem::path& path, const Job& job, Checkpoint& results,
                       const RunFacts& facts);

std::string hdf5_version();

}  // namespace qzeros
