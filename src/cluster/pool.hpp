// The computing threads of one rank. Tasks are OpenMP tasks, so that threads with nothing else to
// do take up the blocks of a long series. One more thread does the talking, and sleeps otherwise.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "cluster/protocol.hpp"
#include "qzeros/job/source.hpp"

namespace qzeros {

class Pool {
 public:
  /// Runs `talk` on the calling thread. Tasks that still run when it ends are cancelled.
  static void run(int threads, const Executor& executor, const std::function<void(Pool&)>& talk);

  void submit(std::uint64_t id, std::string task);
  /// The tasks that have ended; waits for the first up to `patience`.
  std::vector<Ended> collect(std::chrono::microseconds patience);
  /// Submitted and not yet collected.
  int load() const { return load_; }

 private:
  explicit Pool(const Executor& executor) : executor_(executor) {}
  void execute(std::uint64_t id, const std::string& task);

  const Executor& executor_;
  int load_ = 0;
  std::mutex mutex_;
  std::condition_variable signal_;
  std::vector<Ended> ended_;
};

/// `wanted`, or else what OMP_NUM_THREADS or SLURM_CPUS_PER_TASK says, or else `share`.
int choose_threads(int wanted, int share);

}  // namespace qzeros
