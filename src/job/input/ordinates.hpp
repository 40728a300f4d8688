// Files of ordinates of classical zeros.
#pragma once

#include "qzeros/job/job.hpp"

namespace qzeros {

/// The classical zeros in a file that lie below `top`; `above` counts the others.
std::vector<IndexRange> read_ordinates(const std::filesystem::path& path, Cutoff cutoff, double top,
                                       std::size_t& above, std::vector<std::string>& warnings);

}  // namespace qzeros
