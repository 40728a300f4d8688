#include "qzeros/job/schedule.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "job/plan/branch_plan.hpp"
#include "job/plan/value_rounds.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/estimate.hpp"

namespace qzeros {
namespace {
// A task that is shorter may wait in a worker's queue without leaving other ranks idle for long.
constexpr double kBriefSeconds = 0.25;
}  // namespace

struct Schedule::State {
  struct Open {
    Open(const Job& job, std::size_t target, ResultStore& store)
        : plan(job, target), rounds(plan, store) {}

    Plan plan;
    ValueRounds rounds;  ///< All tasks of the plan pass through it.
  };
  struct Running {
    std::size_t rank;  ///< Of its target, in order of cost.
    PlannedTask planned;
    Key key;
    double cost;
  };

  std::vector<std::pair<double, std::size_t>> targets;  ///< Minus the cost, and the index.
  std::size_t opened = 0;
  std::map<std::size_t, Open> open;
  std::set<std::size_t> ready;  ///< The open plans that may have a task.
  std::map<std::uint64_t, Running> running;
  /// Neighbouring values of a sweep ask for the same tasks. For each such task that this run has
  /// handed out: the plans that have asked since, and still wait.
  std::map<Key, std::vector<Running>> shared;
  std::optional<BranchPlan> branches;  ///< Once all targets are finished.
  std::uint64_t next_id = 0;
};

Schedule::Schedule(const Job& job, ResultStore& store)
    : job_(job), store_(store), state_(std::make_unique<State>()) {
  for (std::size_t i = 0; i < job.target_count(); ++i) {
    state_->targets.emplace_back(
        job.target_count() == 1 ? 0
                                : -estimate_target(job.window_of(i), job.target(i)).core_seconds,
        i);
  }
  std::ranges::sort(state_->targets);
}

Schedule::~Schedule() = default;

std::optional<Assignment> Schedule::next() {
  State& state = *state_;
  while (!state.ready.empty() || state.opened < state.targets.size()) {
    throw_if_stopped();
    if (state.ready.empty()) {
      state.open.try_emplace(state.opened, job_, state.targets[state.opened].second, store_);
      state.ready.insert(state.opened++);
    }
    const std::size_t rank = *state.ready.begin();
    auto& [plan, rounds] = state.open.at(rank);
    std::optional<PlannedTask> planned = rounds.next();
    if (!planned) {
      state.ready.erase(rank);
      if (plan.finished()) state.open.erase(rank);
      continue;
    }
    std::string bytes = encode(planned->task);
    const Key key = key_of(bytes);
    const double cost = plan.problem().seconds(planned->task);
    if (const auto result = store_.find(key)) {
      rounds.accept(*planned, key, decode_result(*result));
      if (state.shared.contains(key)) continue;
      ++progress_.restored;
      progress_.restored_cost += cost;
      continue;
    }
    if (const auto* x = std::get_if<LocateTask>(&planned->task.work);
        x != nullptr && !x->sweep.name.empty()) {
      const auto [waiting, first] = state.shared.try_emplace(key);
      if (!first) {
        waiting->second.push_back({rank, std::move(*planned), key, cost});
        continue;
      }
    }
    state.running.emplace(state.next_id, State::Running{rank, std::move(*planned), key, cost});
    return Assignment{state.next_id++, std::move(bytes), cost < kBriefSeconds};
  }
  if (!job_.branches || !state.open.empty()) return std::nullopt;
  if (!state.branches) state.branches.emplace(job_, store_);
  while (std::optional<PlannedTask> planned = state.branches->next()) {
    std::string bytes = encode(planned->task);
    const Key key = key_of(bytes);
    if (const auto result = store_.find(key)) {
      state.branches->accept(*planned, decode_result(*result));
      ++progress_.restored;
      continue;
    }
    state.running.emplace(state.next_id, State::Running{0, std::move(*planned), key, 0});
    return Assignment{state.next_id++, std::move(bytes), false};
  }
  return std::nullopt;
}

void Schedule::accept(std::uint64_t id, std::string_view result) {
  const State::Running& task = state_->running.at(id);
  store_.add(task.key, result);
  const Result decoded = decode_result(result);
  const auto deliver = [&](const State::Running& asker) {
    if (state_->branches) return state_->branches->accept(asker.planned, decoded);
    state_->open.at(asker.rank).rounds.accept(asker.planned, asker.key, decoded);
    state_->ready.insert(asker.rank);
  };
  deliver(task);
  if (const auto waiting = state_->shared.find(task.key); waiting != state_->shared.end()) {
    for (const State::Running& asker : std::exchange(waiting->second, {})) deliver(asker);
  }
  ++progress_.computed;
  progress_.computed_cost += task.cost;
  state_->running.erase(id);
}

}  // namespace qzeros
