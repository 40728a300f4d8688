// Only the master's job is done, so a rank that was given another must not pass unnoticed.
#pragma once

#include <optional>

#include "qzeros/cluster/world.hpp"

namespace qzeros {

/// Collective, before any Master runs. `job` is what this rank was asked to do, and `contents` what
/// it finds in the job's files, or empty if it cannot read them. On the master it gives a message
/// that names a rank which differs.
std::optional<std::string> find_disagreement(World& world, const std::string& job,
                                             const std::string& contents = "");

}  // namespace qzeros
