// Where the paper's procedure begins for a function.
#pragma once

#include <stdexcept>

#include "job/problem/starts.hpp"
#include "qzeros/job/task.hpp"
#include "solver/follow/follow.hpp"

namespace qzeros {

class StartRules {
 public:
  virtual ~StartRules() = default;

  virtual std::unique_ptr<Starts> starts(const Job& job) const = 0;
  /// A record for each start of the task: ready for its first variant, or else with the reason why
  /// it has no zero.
  virtual std::vector<Record> begin(const LocateTask& task) const = 0;
  /// The start that is likely to lead to a zero which a search found.
  virtual std::optional<Name> propose_name(Complex /*z*/) const { return std::nullopt; }
  /// The root at the values of a sweep, whose first value is this problem's.
  virtual std::vector<FollowedRoot> follow(const Root& /*root*/, const SweepStart& /*sweep*/,
                                           const ValueRules& /*rules*/) const {
    throw std::logic_error("this function has no parameter to sweep");
  }
  /// The greatest half-width of a first rectangle that a job may ask for.
  virtual double widest_rectangle() const = 0;
  /// The paper's b at a zero; NaN without a series.
  virtual double series_length(Complex /*z*/) const { return kNaN; }
};

}  // namespace qzeros
