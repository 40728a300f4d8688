// The survey of a function that gives only values. The master runs the search, and its tasks are
// "these points, please". The outcome is stored as the result of the region's one SearchTask, so
// whoever only reads results need not fit again.
#pragma once

#include "job/plan/survey.hpp"
#include "solver/values/value_search.hpp"

namespace qzeros {

class ValueRounds {
 public:
  explicit ValueRounds(const Target& target);

  void begin(const SearchTask& task);
  bool running() const { return search_ && !ended_; }
  bool ended() const { return ended_; }
  /// Once all of the last round are recorded. Empty at the end.
  std::vector<ValuesTask> next_round();
  void record(const ValuesTask& task, const Key& key, const Result& result);
  const SearchTask& task() const { return task_; }
  /// That of the SearchTask.
  Result outcome() const;

 private:
  std::string remark() const;

  bool logarithms_, derivative_;
  SearchTask task_;
  std::unique_ptr<ValueSearch> search_;
  bool ended_ = false;
  std::set<Key> keys_;
};

class ValueSurvey final : public ClosedSurvey {
 public:
  ValueSurvey(const CensusRules& rules, const Job& job, const Target& target)
      : ClosedSurvey(rules, job, rules.census(job)), rounds_(target) {}
  ValueRounds* value_rounds() override { return &rounds_; }
  void drop_twins(Ledger& /*ledger*/) const override {}

 private:
  ValueRounds rounds_;
};

}  // namespace qzeros
