#include "job/plan/outline.hpp"

#include <algorithm>

#include "job/plan/branch_plan.hpp"
#include "job/plan/task_patterns.hpp"

namespace qzeros {
namespace {

Locating locating_of(const Job& job, std::size_t target) {
  if (!follows_sweep(job, target)) return {job.target(target), locate_pattern(job), 0, target};
  const std::size_t later = job.sweep_place(target) - 1;
  const std::size_t block = later / kValuesPerTask;
  const std::span rest = std::span(job.sweep_values).subspan(1 + block * kValuesPerTask);
  const std::span values = rest.first(std::min(kValuesPerTask, rest.size()));
  return {job.target(0), follow_pattern(job, {values.begin(), values.end()}),
          later % kValuesPerTask, block};
}

std::unique_ptr<Survey> survey_of(const Job& window, const Problem& problem) {
  if (!window.has_census() || !problem.out_of_reach(window).empty()) return nullptr;
  const Census grid = problem.census(window);
  const Surveying surveying = problem.facts().surveying;
  if (surveying == Surveying::kWhole) return std::make_unique<WholeSurvey>(problem, window, grid);
  if (surveying == Surveying::kClosed) return std::make_unique<ClosedSurvey>(problem, window, grid);
  return std::make_unique<CountedSurvey>(problem, window, grid);
}

}  // namespace

Outline outline_of(const Job& job, std::size_t target, const Problem& problem) {
  const Job& window = job.window_of(target);
  Outline outline{problem.starts(window), locating_of(job, target), survey_of(window, problem),
                  [&problem, pattern = refine_pattern(window)](const Entry& entry) {
                    return problem.part<ProofRules>().group_of(entry.z, pattern);
                  }};
  if (has_rows_of_branches(job, target)) outline.survey = nullptr;
  apply_old_plan(job, target, problem, outline);
  return outline;
}

}  // namespace qzeros
