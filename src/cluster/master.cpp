#include "qzeros/cluster/master.hpp"

#include <algorithm>
#include <set>

#include "cluster/pool.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

using std::chrono::microseconds;

constexpr microseconds kLongestPause{2000};
constexpr microseconds kPauseAlone{50'000};  // Only signals and the clock are polled then.
constexpr int kQueueDepth = 3;               // Brief tasks for each thread.
constexpr int kRanksForOwnCore = 32;         // From here on the master keeps one core for itself.
constexpr int kMessagesPerRound = 64;  // Then new tasks go out, so that no rank waits for long.

class Dispatcher {
 public:
  Dispatcher(World& world, TaskSource& source, Pool& pool, std::vector<RankUse>& ranks)
      : world_(world), source_(source), pool_(pool), ranks_(ranks), loads_(ranks.size()) {
    for (int rank = 0; rank < world.size(); ++rank) change_load(rank, 0);
  }

  /// False when all is done.
  bool hand_out() {
    while (by_load_.begin()->first < kQueueDepth) {
      if (!held_) held_ = source_.next();
      if (!held_) return awaited_ > 0;
      const auto [load, rank] = *by_load_.begin();
      if (load >= 1 && !held_->brief) break;
      change_load(rank, 1);
      if (rank == 0) {
        pool_.submit(held_->id, std::move(held_->task));
      } else {
        send(world_, rank, Tag::kTask, std::move(held_->task), Stamp{held_->id, 0});
      }
      held_.reset();
    }
    return true;
  }

  void take_in() {
    int messages = 0;
    for (; messages < kMessagesPerRound; ++messages) {
      auto message = world_.receive();
      if (!message) break;
      const auto stamp = take_trailer<Stamp>(message->bytes);
      finish(message->source, {static_cast<Tag>(message->tag), stamp, std::move(message->bytes)});
    }
    world_.sending();
    // While every thread has a task waiting, there is no hurry.
    const bool stocked = by_load_.begin()->first > 1;
    pause_ = messages > 0 && !stocked ? kShortestPause : std::min(2 * pause_, kLongestPause);
    const microseconds pause = world_.size() == 1 ? kPauseAlone : pause_;
    for (const Ended& ended : pool_.collect(messages > 0 ? microseconds(0) : pause))
      finish(0, ended);
  }

  /// A value may have cost an hour, so a stop does not lose those that have just ended.
  void keep_finished() {
    for (const Ended& ended : pool_.collect(microseconds(0))) {
      if (ended.tag == Tag::kResult) finish(0, ended);
    }
  }

 private:
  double load_of(int rank) const {
    const int threads = ranks_[rank].threads;
    return threads == 0 ? kQueueDepth : static_cast<double>(loads_[rank]) / threads;
  }

  void change_load(int rank, int change) {
    by_load_.erase({load_of(rank), rank});
    loads_[rank] += change;
    awaited_ += change;
    by_load_.emplace(load_of(rank), rank);
  }

  void finish(int rank, const Ended& ended) {
    if (ended.tag == Tag::kInterrupted) throw Stopped();
    if (ended.tag == Tag::kFailure)
      throw std::runtime_error("on rank " + std::to_string(rank) + ", " + ended.bytes);
    change_load(rank, -1);
    ++ranks_[rank].tasks;
    ranks_[rank].busy_seconds += ended.stamp.seconds;
    source_.accept(ended.stamp.id, ended.bytes);
  }

  World& world_;
  TaskSource& source_;
  Pool& pool_;
  std::vector<RankUse>& ranks_;
  std::vector<int> loads_;
  std::set<std::pair<double, int>> by_load_;  ///< Tasks for each thread, and the rank.
  std::optional<Assignment> held_;
  std::int64_t awaited_ = 0;
  microseconds pause_ = kShortestPause;
};

}  // namespace

void Master::run(TaskSource& source, int threads, const std::function<void()>& tick) {
  if (dismissed_ || !ranks_.empty()) throw std::logic_error("a Master runs once");
  ranks_.resize(world_.size());
  const int own_threads =
      choose_threads(threads, world_.cores().share) - (world_.size() >= kRanksForOwnCore ? 1 : 0);
  ranks_[0] = {host_name(), own_threads, world_.cores()};
  for (int rank = 1; rank < world_.size(); ++rank) send(world_, rank, Tag::kBegin, "", threads);
  for (int ready = 1; ready < world_.size(); ++ready) {
    Message message = wait_for_message(world_);
    if (static_cast<Tag>(message.tag) != Tag::kReady) throw Stopped();
    const auto readiness = take_trailer<Readiness>(message.bytes);
    ranks_[message.source] = {message.bytes, readiness.threads, readiness.cores};
  }

  Pool::run(own_threads, world_.size() == 1, executor_, [&](Pool& pool) {
    Dispatcher dispatcher(world_, source, pool, ranks_);
    try {
      while (dispatcher.hand_out()) {
        if (tick) tick();
        throw_if_stopped();
        dispatcher.take_in();
      }
    } catch (const Stopped&) {
      dispatcher.keep_finished();
      throw;
    }
  });
  dismiss();
}

void Master::dismiss() {
  if (dismissed_) return;
  dismissed_ = true;
  for (int rank = 1; rank < world_.size(); ++rank) send(world_, rank, Tag::kEnd, "", Stamp{});
  for (int gone = 1; gone < world_.size();) {
    if (static_cast<Tag>(wait_for_message(world_).tag) == Tag::kGoodbye) ++gone;
  }
}

Master::~Master() { dismiss(); }

}  // namespace qzeros
