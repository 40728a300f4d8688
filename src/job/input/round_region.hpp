// The options --disc, --annulus and --angles.
#pragma once

#include "qzeros/job/job.hpp"

namespace qzeros {

/// Sets the job's sector, and its `re` and `im` round that, if one of them is given.
void read_round_region(const Settings& settings, Job& job);
/// As in "the disc |z - (1+0i)| <= 2".
std::string describe(const Sector& sector);

}  // namespace qzeros
