#pragma once

#include "qzeros/job/report.hpp"
#include "qzeros/job/schedule.hpp"

namespace qzeros::test {

/// Runs a job of one target in this thread. Gives its report and the roots that it found.
inline std::pair<Report, std::vector<Record>> run_alone(const Settings& settings) {
  const Job job = resolve_job(settings);
  MemoryStore store;
  Schedule schedule(job, store);
  while (const auto task = schedule.next()) schedule.accept(task->id, run_encoded_task(task->task));
  std::vector<Record> found;
  Report report = report_target(job, 0, store, [&](const Row& row) {
    if (row.record.status == Status::kFound) found.push_back(row.record);
  });
  return {std::move(report), std::move(found)};
}

}  // namespace qzeros::test
