// The master itself runs the search of a function that gives only values, and the way from each
// start. Their tasks are "these points, please", so each value is saved, and any rank may compute
// it. The outcome is stored as the result of the SearchTask or the LocateTask, so whoever only
// reads results need not fit again.
#pragma once

#include <list>
#include <set>

#include "job/problem/by_values.hpp"
#include "job/problem/kind.hpp"
#include "qzeros/job/encoding.hpp"

namespace qzeros {

class ValueRounds {
 public:
  using Work = decltype(Task::work);

  explicit ValueRounds(const Target& target);
  static bool runs(const Work& work);

  /// Its result, once it has ended. Otherwise it is begun, and comes again in a later round.
  std::optional<Result> work_out(const Work& work);
  bool running() const { return !open_.empty(); }
  /// Once all of the last round are recorded: ValuesTasks, and the tasks that have ended.
  std::vector<Work> next_round();
  /// `place` is that of the task in its round.
  void record(std::size_t place, const ValuesTask& task, const Key& key, const Result& result);

 private:
  /// A search, or one start. Each has its own tasks, whose keys so depend on no other start.
  struct Run {
    ValueTable table;
    std::optional<Steps<Result>> steps = std::nullopt;
    std::int64_t evaluations = 0;
    std::set<Key> keys = {};
  };
  struct Open {
    Work work;
    std::list<Run> runs = {};
  };

  static void begin(Open& open, bool slopes);
  void add_tasks(Run& run, const ValueRules& rules, std::vector<Work>& round);

  ValueForm form_;
  std::list<Open> open_;
  std::vector<Run*> askers_;              ///< By the place in the round.
  std::map<std::int64_t, Result> ended_;  ///< By the index of the first start; 0 for the search.
};

}  // namespace qzeros
