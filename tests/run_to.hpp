#pragma once

#include "qzeros/job/task.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"

namespace qzeros::test {

/// Runs a job in this process, with the work of the files `from`.
inline ResultFile run_to(const std::filesystem::path& output, const Settings& settings,
                         const std::vector<std::filesystem::path>& from = {},
                         int* tasks = nullptr) {
  log::set_level(log::Level::kError);
  World world = World::alone();
  Master master(world, [](std::string_view task) { return run_encoded_task(task); });
  RunOptions options;
  options.output = output;
  options.force = true;
  options.threads = 1;
  options.from = from;
  ResultFile file = run_job(master, resolve_job(settings), options);
  if (tasks != nullptr) *tasks = static_cast<int>(master.ranks().at(0).tasks);
  return file;
}

}  // namespace qzeros::test
