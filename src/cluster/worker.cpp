#include "qzeros/cluster/worker.hpp"

#include <algorithm>
#include <thread>

#include "cluster/pool.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

using std::chrono::microseconds;

// A blocking receive would spin, so a worker polls: often just after it has sent a result, and
// seldom while all its threads have work.
constexpr microseconds kIdlePause{2000};
constexpr microseconds kBusyPause{20'000};

void serve(World& world, Pool& pool, int threads) {
  microseconds pause = kShortestPause;
  bool interrupted = false;
  while (true) {
    while (auto message = world.receive()) {
      if (static_cast<Tag>(message->tag) == Tag::kEnd) return;
      const auto stamp = take_trailer<Stamp>(message->bytes);
      pool.submit(stamp.id, std::move(message->bytes));
    }
    const bool busy = pool.load() >= threads && !world.sending();
    pause = busy ? kBusyPause : std::min(2 * pause, kIdlePause);
    for (Ended& ended : pool.collect(pause)) {
      send(world, 0, ended.tag, std::move(ended.bytes), ended.stamp);
      pause = pool.load() > threads ? kIdlePause : kShortestPause;
    }
    if (stop_requested() && !interrupted) send(world, 0, Tag::kInterrupted, "", Stamp{});
    interrupted = stop_requested();
  }
}

}  // namespace

void work(World& world, const Executor& executor) {
  std::optional<Message> first;
  while (!(first = world.receive())) std::this_thread::sleep_for(kIdlePause);
  if (static_cast<Tag>(first->tag) == Tag::kBegin) {
    const int threads = choose_threads(take_trailer<int>(first->bytes), world.cores().share);
    send(world, 0, Tag::kReady, host_name(), Readiness{threads, world.cores()});
    Pool::run(threads, false, executor, [&](Pool& pool) { serve(world, pool, threads); });
  }
  send(world, 0, Tag::kGoodbye, "", Stamp{});
  while (world.sending()) std::this_thread::sleep_for(kShortestPause);
}

}  // namespace qzeros
