// A checked job in, its results out, with no file on the way. tables.hpp makes rows of them.
#pragma once

#include "qzeros/cluster/master.hpp"
#include "qzeros/job/schedule.hpp"
#include "qzeros/store/rows.hpp"

namespace qzeros {

struct Solved {
  Job job;
  MemoryStore results;
  RunFacts facts;
};

/// Of the options, only the threads and the two limits of time count. Throws Stopped.
Solved solve(Master& master, Job job, const RunOptions& options);

/// For other ranks, and for a copy in another process of the same release.
std::string encode(const Solved& solved);
Solved decode_solved(const std::string& bytes);

/// Where the tasks of a run come from, and what is done while they run.
struct Course {
  TaskSource& source;
  std::function<Progress()> progress;
  std::function<void(double)> tick = {};  ///< Gets the seconds so far, many times a second.
  std::string obstacle = {};              ///< Why no task may run, if none may.
};

/// Runs them all, shows their progress, and keeps to the time limit.
RunFacts run_tasks(Master& master, const Job& job, const RunOptions& options, const Course& course);

std::string core_versions();

}  // namespace qzeros
