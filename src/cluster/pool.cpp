#include "cluster/pool.hpp"

#include <omp.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "qzeros/function/arb.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {

void Pool::run(int threads, const Executor& executor, const std::function<void(Pool&)>& talk) {
  Pool pool(executor);
  std::exception_ptr failure;
  bool cancelled = false;
  omp_set_dynamic(0);
#pragma omp parallel num_threads(threads + 1) default(shared)
  {
    if (omp_get_thread_num() == 0) {
      try {
        talk(pool);
      } catch (...) {
        failure = std::current_exception();
      }
      cancelled = pool.load() > 0 && !stop_requested();
      if (cancelled) request_stop();
    }
#pragma omp barrier
    // OpenMP may end these threads before the next run, and FLINT's caches would be lost with them.
    if (omp_get_thread_num() != 0) flint_cleanup();
  }
  if (cancelled) clear_stop();
  if (failure) std::rethrow_exception(failure);
}

void Pool::submit(std::uint64_t id, std::string task) {
  ++load_;
  const std::string bytes = std::move(task);
#pragma omp task firstprivate(id, bytes) if (omp_get_num_threads() > 1)
  execute(id, bytes);
}

void Pool::execute(std::uint64_t id, const std::string& task) {
  const auto start = std::chrono::steady_clock::now();
  Ended ended{Tag::kResult, {id, 0}, {}};
  try {
    throw_if_stopped();
    ended.bytes = executor_(task);
  } catch (const Stopped&) {
    ended.tag = Tag::kInterrupted;
  } catch (const std::exception& error) {
    ended.tag = Tag::kFailure;
    ended.bytes = error.what();
  } catch (...) {
    ended.tag = Tag::kFailure;
    ended.bytes = "a task threw something that is no std::exception";
  }
  ended.stamp.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  {
    const std::lock_guard lock(mutex_);
    ended_.push_back(std::move(ended));
  }
  signal_.notify_one();
}

std::vector<Ended> Pool::collect(std::chrono::microseconds patience) {
  std::unique_lock lock(mutex_);
  if (patience.count() > 0) signal_.wait_for(lock, patience, [&] { return !ended_.empty(); });
  load_ -= static_cast<int>(ended_.size());
  return std::exchange(ended_, {});
}

int choose_threads(int wanted, int share) {
  constexpr long kMostThreads = 1024;
  if (wanted > 0) return wanted;
  for (const char* name : {"OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"}) {
    const char* text = std::getenv(name);
    const long count = text == nullptr ? 0 : std::strtol(text, nullptr, 10);
    if (count > 0) return static_cast<int>(std::min(count, kMostThreads));
  }
  return share;
}

}  // namespace qzeros
