// What a formula and compiled code have in common: a box and starts that the user gives.
#pragma once

#include "job/problem/problem.hpp"

namespace qzeros {

inline Box box_of(const Job& job) { return {job.re->low, job.re->high, job.im->low, job.im->high}; }

/// What a closed search adds to the roots that its task knows, within the task's region.
Findings without_known(Findings all, const SearchTask& task);

class UserFunctionProblem : public Problem {
 public:
  explicit UserFunctionProblem(Target target) : target_(std::move(target)) {}

  std::string label() const override;
  PointValue value_at(const DecimalPoint& point, const ValueOptions& options) const override;

  std::unique_ptr<Starts> starts(const Job& job) const override;
  std::vector<Record> begin(const LocateTask& task) const override;
  double widest_rectangle() const override;

  bool has_census(const Job& job) const override { return job.re.has_value(); }
  Census census(const Job& job) const override;
  Box listed_region(const Job& job, const Census& census, bool settled) const override;
  double census_step(const Box& box) const override;
  bool may_have_poles() const override { return true; }
  Searched search(const SearchTask& task) const override {
    return {search_box(quick(), task.box, task.known), ""};
  }
  Caveat caveat(const Job& /*job*/, const Box& /*region*/) const override { return {}; }
  bool can_search(const Box& box) const override;

  const BallFunction* for_clusters() const override { return &balls(); }
  double edge_piece(const Box& box, bool horizontal) const override;

  double seconds(const Task& task) const override;
  Estimate estimate(const Job& job) const override;

 protected:
  /// Throws InputError if there is none.
  virtual const BallFunction& balls() const = 0;
  const Target& target() const { return target_; }
  static Box interior_of(const ProofTask& task) {
    return {task.from.real(), task.to.real(), task.from.imag(), task.to.imag()};
  }

 private:
  Target target_;
};

}  // namespace qzeros
