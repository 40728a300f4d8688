// The master itself runs the search of a function that gives only values, and the way from each
// start. Their tasks are "these points, please", so each value is saved, and any rank may compute
// it. The outcome is stored as the result of the SearchTask or the LocateTask, so whoever only
// reads results needs just the Plan, and does not fit again.
#pragma once

#include <list>
#include <set>

#include "job/plan/plan.hpp"
#include "job/problem/by_values.hpp"
#include "qzeros/job/encoding.hpp"

namespace qzeros {

/// Stands between a plan and its schedule. It keeps back the tasks that the master runs, unless
/// the store has their results, and yields rounds of ValuesTasks in their place. All other tasks
/// pass through.
class ValueRounds {
 public:
  ValueRounds(Plan& plan, ResultStore& store) : plan_(plan), store_(store) {}

  /// As those of Plan.
  std::optional<PlannedTask> next();
  void accept(const PlannedTask& planned, const Key& key, const Result& result);

 private:
  /// A search, or one start. Each has its own tasks, whose keys so depend on no other start.
  struct Run {
    ValueTable table;
    ValueForm form;
    std::optional<Steps<Result>> steps = std::nullopt;
    std::int64_t evaluations = 0;
    std::set<Key> keys = {};
  };
  /// A task of the plan that was kept back.
  struct Open {
    PlannedTask planned;
    Key key;
    std::list<Run> runs = {};
  };
  struct Request {
    const Target* target;
    Run* asker;
    ValuesTask task;
  };

  static void begin(Open& open);
  void add_requests(const Task& task, Run& run);
  /// Stores the result, and gives it to the plan.
  void end(Open& open);
  void begin_round();

  Plan& plan_;
  ResultStore& store_;
  std::list<Open> open_;
  std::vector<Request> round_;
  std::size_t yielded_ = 0, accepted_ = 0;  ///< Of this round.
};

}  // namespace qzeros
