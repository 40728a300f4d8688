// Where a level changes its sign along a track.
#pragma once

#include "solver/follow/events.hpp"

namespace qzeros {

struct LevelChange {
  double t = 0, t_error = 0;
  Complex z;
  double z_error = 0;
  bool rises = false;
  bool unsure = false;  ///< It may lie beyond the end of the track, whatever `t_error` says.
};

struct LevelChanges {
  bool begins_negative = false;
  std::vector<LevelChange> changes;
};

/// A level that is 0 within the root's error counts as positive if `closed`. Otherwise it has no
/// sign, so a root may touch a line, or run along it, without crossing it.
LevelChanges level_changes(const MovingValues& f, const Swarm& swarm, std::size_t track,
                           const LevelOf& level, bool closed);

}  // namespace qzeros
