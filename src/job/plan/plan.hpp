// The tasks of one target, in stages:
//   1. locate the zeros of all starts, and count the boxes of the census;
//   2. as long as needed: more probes, more careful paths, moved edges, a wider region;
//   3. search the boxes whose count differs from the zeros found;
//   4. follow what those find back to its limits, and locate the zeros of these as starts;
//   5. refine and certify, and follow the phase round the region for the proof of the count.
// A stage begins when the last has ended, so the tasks do not depend on the order of their results.
// A shard does its part of stages 1 and 5; `merge` runs the plan on the results of all shards.
#pragma once

#include <deque>
#include <set>

#include "job/plan/count_proof.hpp"
#include "job/plan/ledger.hpp"
#include "job/plan/outline.hpp"

namespace qzeros {

struct PlannedTask {
  Task task;
  std::size_t subject = 0;  ///< Which of the tasks that were queued together it is.
};

class Plan {
 public:
  Plan(const Job& job, std::size_t target);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  ~Plan() = default;

  /// Empty while results are awaited, and at the end.
  std::optional<PlannedTask> next();
  void accept(const PlannedTask& planned, const Key& key, const Result& result);
  bool finished() const { return stage_ == Stage::kFinished; }
  const Problem& problem() const { return *problem_; }

  Report report(ResultStore& store, const RowVisitor& visit);

 private:
  enum class Stage { kLocate, kSearch, kFollowBack, kName, kRefine, kFinished };
  using Work = decltype(Task::work);

  /// Tasks are made when they are asked for; `make` may pass a place over.
  struct Series {
    std::size_t count;
    std::function<std::optional<Work>(std::size_t)> make;
    std::size_t next = 0;
  };

  void advance();
  bool in_shard(std::size_t place, std::size_t first_shard) const;
  bool in_shard(std::size_t place) const { return in_shard(place, target_index_); }
  void queue_batches(std::vector<Batch> batches, double caution);
  void queue_counts();
  bool queue_corrections();
  void queue_searches();
  void queue_ways_back();
  void queue_proposed_starts();
  void adopt_names();
  void queue_refinements();
  void queue_proof();
  void place_entries();
  Verdict verdict(const std::vector<CensusBox>& boxes) const;

  const Job& job_;
  std::size_t target_index_;

  Target target_;
  std::unique_ptr<Problem> problem_;
  std::unique_ptr<Starts> starts_;
  Locating locating_;
  std::unique_ptr<Survey> survey_;  ///< Null without a census.
  decltype(Outline::group_of) group_of_;
  std::optional<CountProof> proof_;
  std::vector<Key> unlisted_;
  std::set<std::string> remarks_;
  ValueSummary values_;
  Ledger ledger_;
  bool names_late_ = false;
  std::set<std::pair<Family, std::int64_t>> proposed_;  ///< Names for zeros of the searches.
  std::vector<std::vector<std::uint32_t>> refined_;     ///< The entries of each RefineTask.
  Stage stage_ = Stage::kLocate;
  std::deque<Series> queue_;
  std::size_t awaited_ = 0;
  double caution_ = 1;
};

}  // namespace qzeros
