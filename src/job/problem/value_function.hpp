// A user's function that gives only values: a callable in C++ or Python, or an outside program.
#pragma once

#include <stdexcept>

#include "qzeros/job/task.hpp"
#include "solver/values/value_table.hpp"

namespace qzeros {

/// Among the parameters of a target, these say that the function gives its logarithm, and that it
/// has a derivative. No parameter of a user has such a name.
inline constexpr const char* kLogParameter = "--log";
inline constexpr const char* kDerivativeParameter = "--derivative";

/// It is an AnalyticFunction only so that it reaches its Problem as compiled code does.
class ValueFunction : public AnalyticFunction {
 public:
  /// Fills in the values, and the derivatives if the task asks for them. Called from several
  /// threads.
  virtual Result evaluate(const ValuesTask& task, const Parameters& parameters) const = 0;

 private:
  Sample sample(Complex /*z*/) const override { throw std::logic_error("it gives only values"); }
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
