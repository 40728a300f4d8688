// The ways to get values of a function.
#pragma once

#include <stdexcept>

#include "job/problem/point_value.hpp"
#include "qzeros/job/task.hpp"

namespace qzeros {

class Evaluators {
 public:
  virtual ~Evaluators() = default;

  /// Throws InputError if this program cannot evaluate it. `source` names where it came from.
  virtual void require_function(const std::string& /*source*/) const {}
  /// What the user should know of how it was read.
  virtual std::vector<std::string> warnings() const { return {}; }
  virtual const AnalyticFunction& exact() const = 0;
  /// A cheaper function with the same zeros.
  virtual const AnalyticFunction& quick() const { return exact(); }
  /// Stands in for `exact` in a box, where that is costly; else null. It serves one thread.
  virtual std::unique_ptr<AnalyticFunction> model_in(const Box& /*box*/) const { return nullptr; }
  virtual Result values(const ValuesTask& /*task*/) const {
    throw std::logic_error("this function is not searched by its values");
  }
  /// For `qzeros eval`. The first throws InputError for a point that is out of range.
  virtual void check_point(const DecimalPoint& /*point*/) const {}
  virtual PointValue value_at(const DecimalPoint& point, const ValueOptions& options) const = 0;
};

}  // namespace qzeros
