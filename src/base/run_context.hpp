// What belongs to one run, and not to the process: its request to stop, and who hears its warnings.
// A thread works for the context that it last entered, so deep code needs no argument for this.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <string>
#include <thread>

namespace qzeros {

/// A program that has a run in its own process, and speaks to the user itself.
struct Host {
  std::function<void(const std::string&)> warn;      ///< Called from any thread.
  std::function<void(const std::string&)> progress;  ///< Empty if none is to be shown.
  /// Asked now and then, on the thread that began the run. True stops the run.
  std::function<bool()> interrupted;
};

class RunContext {
 public:
  /// This thread enters it. It stops when the context round it does, and has that one's host.
  explicit RunContext(const Host* host = nullptr);
  ~RunContext();
  RunContext(const RunContext&) = delete;
  RunContext& operator=(const RunContext&) = delete;

  /// Null outside all runs.
  static RunContext* current();
  static const Host* current_host();

  void stop() { stopped_.store(true, std::memory_order_relaxed); }
  bool stopped();

  /// Whether a rank with one thread computes on the thread that called it. A user's function may
  /// rely on what that thread has set. It does not pass to a context within this one.
  bool computes_on_caller = false;

  /// While this lasts, another thread works for the context.
  class Entry {
   public:
    explicit Entry(RunContext* context);
    ~Entry();
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;

   private:
    RunContext* before_;
  };

 private:
  RunContext* outer_;
  const Host* host_;
  bool asks_host_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point asked_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopped_ = false;
};

}  // namespace qzeros
