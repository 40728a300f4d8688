// What the options of a job put into its tasks. The plan adds the starts, boxes and roots. Reuse
// and `verify` take the same patterns, so they need no list of the options that matter.
#pragma once

#include "qzeros/job/task.hpp"

namespace qzeros {

/// A task follows its starts through so many values of a sweep, each from the last. With more, a
/// long sweep would have few tasks; with fewer, the way from the first value would outweigh them.
inline constexpr std::size_t kValuesPerTask = 128;

LocateTask locate_pattern(const Job& job);
/// For following the starts to these values.
LocateTask follow_pattern(const Job& job, std::vector<std::string> values);
SearchTask search_pattern(const Job& job);
RefineTask refine_pattern(const Job& job);

/// Whether the starts of a target are those of an earlier value.
inline bool follows_sweep(const Job& job, std::size_t target) {
  return !job.starts.empty() && !job.sweep_name.empty() && job.sweep_place(target) > 0;
}

}  // namespace qzeros
