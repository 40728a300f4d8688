// A user's function that gives only values: a callable in C++ or Python, or an outside program.
#pragma once

#include "qzeros/job/task.hpp"
#include "solver/values/value_table.hpp"

namespace qzeros {

class ValueFunction {
 public:
  virtual ~ValueFunction() = default;

  /// Fills in the values, and the derivatives if the task asks for them. Called from several
  /// threads.
  virtual Result evaluate(const ValuesTask& task, const Parameters& parameters) const = 0;
};

/// From what the function gave for the point at that place of a task.
inline PointData point_data(const Result& result, std::size_t place, bool logarithms) {
  const Complex value = result.values.at(place);
  PointData data{logarithms ? Scaled::of_logarithm(value) : Scaled::of(value)};
  if (!result.derivatives.empty())
    data.log_slope = result.derivatives.at(place) / (logarithms ? 1.0 : value);
  return data;
}

}  // namespace qzeros
