// A bar on a terminal, and a line now and then in a log.
#pragma once

#include <chrono>
#include <cstdint>

namespace qzeros {

class ProgressDisplay {
 public:
  ProgressDisplay();
  ~ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;

  /// Work in any one unit: done in this run, done before it, and in all (NaN if that is unknown).
  void update(std::int64_t tasks, double done, double done_before, double total);
  double elapsed() const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool terminal_;
  double next_;
  bool drawn_ = false;
};

}  // namespace qzeros
