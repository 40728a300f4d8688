// What the functions of a user have in common: a box and starts that the user gives.
#pragma once

#include "formula/search/root_derivatives.hpp"
#include "job/problem/problem.hpp"

namespace qzeros {

/// What a closed search adds to the roots that its task knows, within the task's region.
Findings without_known(Findings all, const SearchTask& task);

class UserFunctionProblem : public Problem {
 public:
  UserFunctionProblem(const Target& target, Surveying surveying);

  std::unique_ptr<Starts> starts(const Job& job) const override;
  Census census(const Job& job) const override;
  Box listed_region(const Job& job, const Census& census, bool settled) const override;
  Estimate estimate(const Job& job) const override;

 protected:
  const Target& target() const { return target_; }

 private:
  Target target_;
};

/// What a formula and compiled code have in common. Their `for_clusters` is never null, but it may
/// throw InputError.
class AnalyticProblem : public UserFunctionProblem, public Evaluators, public ProofRules {
 public:
  using UserFunctionProblem::UserFunctionProblem;

  std::vector<Record> begin(const LocateTask& task) const override;

  PointValue value_at(const DecimalPoint& point, const ValueOptions& options) const override;
  double census_step(const Box& box) const override;
  Searched search(const SearchTask& task) const override {
    return {
        with_derivatives(exact(), search_box(quick(), task.box, task.known), task.box, task.known),
        ""};
  }

  bool can_count(const Box& box) const override;
  double edge_piece(const Box& box, bool horizontal) const override;

 protected:
  const BallFunction& balls() const { return *for_clusters(); }
  static Box interior_of(const ProofTask& task) {
    return {task.from.real(), task.to.real(), task.from.imag(), task.to.imag()};
  }
};

}  // namespace qzeros
