// What a plan is built round: its starts, the tasks that locate them, and its survey.
#pragma once

#include "job/plan/ledger.hpp"
#include "job/plan/survey.hpp"
#include "job/problem/problem.hpp"

namespace qzeros {

/// The LocateTasks of a target. In a sweep, neighbouring targets share them.
struct Locating {
  Target target;
  LocateTask pattern;
  std::size_t value = 0;        ///< Which of the pattern's values is this target's.
  std::size_t first_shard = 0;  ///< The shard of the first batch, counted round and round.
};

struct Outline {
  std::unique_ptr<Starts> starts;
  Locating locating;
  std::unique_ptr<Survey> survey;  ///< Null without a census.
  /// Entries with the same answer are refined in one task.
  std::function<std::optional<double>(const Entry&)> group_of;
  bool names_late = true;  ///< Whether zeros that the searches find are followed back to a name.
};

Outline outline_of(const Job& job, std::size_t target, const Problem& problem);

/// Changes today's outline into that of the release which wrote the job's checkpoint, if the job is
/// planned only to read that. old_plans.cpp is the one place that knows what those releases did.
void apply_old_plan(const Job& job, std::size_t index, const Problem& problem, Outline& outline);

}  // namespace qzeros
