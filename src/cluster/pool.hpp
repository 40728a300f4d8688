// The computing threads of one rank. Tasks are OpenMP tasks, so that threads with nothing else to
// do take up the blocks of a long series. One more thread does the talking, and sleeps otherwise.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <vector>

#include "base/run_context.hpp"
#include "cluster/protocol.hpp"
#include "qzeros/job/source.hpp"

namespace qzeros {

class Pool {
 public:
  /// Runs `talk`, as a rule on the calling thread. Tasks that still run when it ends are cancelled.
  /// A rank that is not `alone` must talk while it computes.
  static void run(int threads, bool alone, const Executor& executor,
                  const std::function<void(Pool&)>& talk);

  void submit(std::uint64_t id, std::string task);
  /// The tasks that have ended; waits for the first up to `patience`.
  std::vector<Ended> collect(std::chrono::microseconds patience);
  /// Submitted and not yet collected.
  int load() const { return load_; }

 private:
  /// Who runs a task: any thread of the team, the thread that submits it, or the one in `serve`.
  enum class Hands { kTeam, kSubmitter, kServer };

  Pool(const Executor& executor, Hands hands) : executor_(executor), hands_(hands) {}
  void execute(std::uint64_t id, const std::string& task);
  void serve();

  const Executor& executor_;
  Hands hands_;
  RunContext context_;  ///< Cancels these tasks, and no others.
  std::deque<std::pair<std::uint64_t, std::string>> waiting_;
  bool closed_ = false;
  int load_ = 0;
  std::mutex mutex_;
  std::condition_variable signal_;
  std::vector<Ended> ended_;
};

/// A fork has only the thread that made it, and OpenMP would wait there for the others for ever.
/// After this call they are let go before each fork, as of Python's multiprocessing.
void prepare_threads_for_forks();

/// `wanted`, or else what OMP_NUM_THREADS or SLURM_CPUS_PER_TASK says, or else `share`.
int choose_threads(int wanted, int share);

}  // namespace qzeros
