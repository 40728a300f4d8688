// What the work on a function costs.
#pragma once

#include "qzeros/job/estimate.hpp"

namespace qzeros {

/// The cost of a task that cannot be foreseen: long enough not to be taken for brief.
inline constexpr double kUnknownSeconds = 1;
inline constexpr double kFileBytesPerZero = 920;  ///< With its trace, before compression.

class CostModel {
 public:
  virtual ~CostModel() = default;

  /// Throws InputError if the job, whose costliest target this is, cannot be done.
  virtual void check_job(const Job& /*job*/) const {}
  virtual double seconds(const Task& task) const = 0;
  virtual Estimate estimate(const Job& job) const = 0;
  /// Whether an estimate may run some of its tasks. A user's own code runs only in a real run.
  virtual bool may_be_timed() const { return true; }
};

}  // namespace qzeros
