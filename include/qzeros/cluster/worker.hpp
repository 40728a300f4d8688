#pragma once

#include "qzeros/cluster/world.hpp"
#include "qzeros/job/source.hpp"

namespace qzeros {

/// For every rank but the master: runs tasks for as long as one Master object lives there.
void work(World& world, const Executor& executor);

}  // namespace qzeros
