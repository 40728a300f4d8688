// The tasks of --branches, which follow those of all values.
//
// A region that stands still is watched. The sweep is cut into a few parts, at places that depend
// on its ends alone. Each part is a task, which searches the region at one of its ends and follows
// all roots to the other. So each cut, and each value with a search, is a check of the branches.
//
// The strip of ζ# moves, and has too many zeros for that. Those of the first value are followed
// each by itself. Then any zero of a later value that none of them has reached is followed both
// ways.
#pragma once

#include "job/branch_options.hpp"
#include "job/plan/branch_set.hpp"
#include "job/plan/plan.hpp"

namespace qzeros {

/// Whether the rows of a target come from its branches, and not from a search.
bool has_rows_of_branches(const Job& job, std::size_t target);

class BranchPlan {
 public:
  /// Reads the roots of all values from the store. If it lacks some, there are no tasks.
  BranchPlan(const Job& job, ResultStore& store);

  /// As those of Plan.
  std::optional<PlannedTask> next();
  void accept(const PlannedTask& planned, const Result& result);
  bool finished() const { return finished_; }

  /// As `report_target`, with the number of each row's branch.
  Report report(std::size_t target,
                const std::function<void(const Row&, std::int64_t)>& visit) const;

  // What it has found, once it is finished. There t rises along the sweep.
  const Traced& traced() const { return set_.all; }
  const std::vector<std::int64_t>& numbers() const { return numbers_; }
  const std::string& doubt_at(std::size_t target) const { return values_[target].doubt; }
  const std::string& remark() const { return remark_; }
  std::int64_t evaluations() const { return evaluations_; }

  std::size_t value_count() const { return values_.size(); }
  double value_at(double t) const;
  double sign() const { return sign_; }
  bool by_logarithm() const { return by_logarithm_; }

 private:
  struct Value {
    double t = 0;  ///< Its place, times `sign_`.
    std::vector<ListedRoot> roots = {};
    Box box = {};
    std::string doubt = {};
  };

  std::optional<Interval> watched_real_parts() const;
  std::optional<Interval> bounds_of_real_parts() const;
  void queue(double from, double to, std::vector<Root> seeds);
  void queue_parts();
  void queue_unreached();
  void end_round();
  void conclude();
  Report report_followed(std::size_t target,
                         const std::function<void(const Row&, std::int64_t)>& visit) const;

  const Job& job_;
  ResultStore& store_;
  SweptValues sweep_;
  bool by_logarithm_, by_values_;
  double sign_ = 1;
  std::vector<Value> values_;
  std::optional<Interval> re_;  ///< Of the region, if it is watched.
  std::vector<double> cuts_;
  std::vector<BranchTask> round_;
  std::vector<Traced> results_;
  std::size_t yielded_ = 0, accepted_ = 0;
  std::size_t next_value_ = 0;  ///< The first whose unreached zeros are still to be followed.
  std::int64_t evaluations_ = 0;
  bool finished_ = false;
  BranchSet set_;
  std::vector<std::int64_t> numbers_;
  std::string remark_;
};

}  // namespace qzeros
