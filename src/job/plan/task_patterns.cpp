#include "job/plan/task_patterns.hpp"

#include "formula/search/factor_search.hpp"
#include "job/problem/kind.hpp"

namespace qzeros {

LocateTask locate_pattern(const Job& job) {
  LocateTask task;
  task.method = job.start;
  task.procedure = job.procedure;
  task.variants = job.variants;
  task.half_width = job.half_width;
  task.drop_traces = !job.traces;
  if (gives_values(kind_of(job))) task.values = job.values;
  return task;
}

LocateTask follow_pattern(const Job& job, std::vector<std::string> values) {
  LocateTask task = locate_pattern(job);
  task.family = Family::kStart;
  task.sweep = {job.sweep_name, job.sweep_values.at(0), std::move(values),
                std::max(job.digits, job.certify ? 1 : 0), true};
  return task;
}

SearchTask search_pattern(const Job& job) {
  SearchTask task;
  if (job.digits > kComparedDigits && !std::holds_alternative<ZetaKind>(kind_of(job)))
    task.digits = job.digits;
  task.sector = job.sector;
  task.values = job.values;
  task.audited = gives_values(kind_of(job));
  return task;
}

RefineTask refine_pattern(const Job& job) {
  RefineTask task;
  task.digits = job.digits;
  task.certify = job.certify;
  task.method = job.method;
  return task;
}

}  // namespace qzeros
