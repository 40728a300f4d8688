#include "cluster/pool.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "qzeros/function/arb.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {

void Pool::run(int threads, bool alone, const Executor& executor,
               const std::function<void(Pool&)>& talk) {
  prepare_threads_for_forks();
  const bool on_caller =
      threads == 1 && RunContext::current() != nullptr && RunContext::current()->computes_on_caller;
  Pool pool(executor, !on_caller ? Hands::kTeam : alone ? Hands::kSubmitter : Hands::kServer);
  std::exception_ptr failure;
  const auto talk_to_the_end = [&] {
    const RunContext::Entry entry(&pool.context_);
    try {
      talk(pool);
    } catch (...) {
      failure = std::current_exception();
    }
    pool.context_.stop();
  };
  if (pool.hands_ == Hands::kSubmitter) {
    talk_to_the_end();
  } else if (pool.hands_ == Hands::kServer) {
    std::thread talker([&] {
      talk_to_the_end();
      const std::lock_guard lock(pool.mutex_);
      pool.closed_ = true;
      pool.signal_.notify_all();
    });
    pool.serve();
    talker.join();
  } else {
    omp_set_dynamic(0);
#pragma omp parallel num_threads(threads + 1) default(shared)
    {
      const RunContext::Entry entry(&pool.context_);
      if (omp_get_thread_num() == 0) talk_to_the_end();
#pragma omp barrier
      // OpenMP may end these threads before the next run, and FLINT's caches would be lost with
      // them.
      if (omp_get_thread_num() != 0) flint_cleanup();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

void Pool::serve() {
  constexpr std::chrono::milliseconds kBetweenLooks{50};
  std::unique_lock lock(mutex_);
  while (!closed_) {
    if (waiting_.empty()) signal_.wait_for(lock, kBetweenLooks);
    std::optional<decltype(waiting_)::value_type> task;
    if (!waiting_.empty()) {
      task = std::move(waiting_.front());
      waiting_.pop_front();
    }
    lock.unlock();
    if (task) execute(task->first, task->second);
    context_.stopped();  // Only this thread may ask the host.
    lock.lock();
  }
}

void Pool::submit(std::uint64_t id, std::string task) {
  ++load_;
  if (hands_ == Hands::kSubmitter) return execute(id, task);
  if (hands_ == Hands::kServer) {
    const std::lock_guard lock(mutex_);
    waiting_.emplace_back(id, std::move(task));
    return signal_.notify_all();
  }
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
  signal_.notify_all();
}

std::vector<Ended> Pool::collect(std::chrono::microseconds patience) {
  std::unique_lock lock(mutex_);
  if (patience.count() > 0) signal_.wait_for(lock, patience, [&] { return !ended_.empty(); });
  load_ -= static_cast<int>(ended_.size());
  return std::exchange(ended_, {});
}

void prepare_threads_for_forks() {
  [[maybe_unused]] static const int once =
      pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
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
