// Hands out tasks on demand. A fixed split would leave ranks idle: the cost of a zero varies with
// its height, and by orders of magnitude where the series takes over.
#pragma once

#include <vector>

#include "qzeros/cluster/world.hpp"
#include "qzeros/job/source.hpp"

namespace qzeros {

struct RankUse {
  std::string host;
  int threads = 0;
  Cores cores;
  std::int64_t tasks = 0;
  double busy_seconds = 0;  ///< Summed over its threads.
};

/// Lives on rank 0 while the other ranks are in `work`. It lets them go when it dies, so no error
/// can leave one hanging.
class Master {
 public:
  Master(World& world, Executor executor) : world_(world), executor_(std::move(executor)) {}
  ~Master();
  Master(const Master&) = delete;
  Master& operator=(const Master&) = delete;

  /// Runs all tasks, on this rank's threads too; at most once. `threads` is for each rank, 0 for
  /// its own choice. `tick` is called many times a second. Throws Stopped if any rank is asked to
  /// stop, and the error of the first task that fails.
  void run(TaskSource& source, int threads, const std::function<void()>& tick = {});

  const std::vector<RankUse>& ranks() const { return ranks_; }

 private:
  void dismiss();

  World& world_;
  Executor executor_;
  std::vector<RankUse> ranks_;
  bool dismissed_ = false;
};

}  // namespace qzeros
