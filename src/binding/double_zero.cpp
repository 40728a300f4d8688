// A double zero of a formula or of a Python function.
#include "solve/double_zero.hpp"

#include <pybind11/complex.h>
#include <pybind11/stl.h>

#include "binding/binding.hpp"
#include "job/problem/problem.hpp"

namespace qzeros::binding {
namespace {

py::tuple as_tuple(const std::optional<DoubleZero>& zero) {
  if (!zero) throw std::runtime_error(kNoDoubleZero);
  return py::make_tuple(zero->z, zero->error, zero->parameters, zero->errors, zero->certified);
}

py::tuple double_zero_of_formula(const std::string& formula,
                                 const std::vector<std::string>& parameters,
                                 const std::vector<std::string>& names, Complex z, TwoReals start,
                                 bool certify) {
  std::optional<DoubleZero> zero;
  Call().run([&] {
    zero = find_double_zero(read_single_target("", "", "", formula, parameters), names, z, start,
                            certify);
  });
  return as_tuple(zero);
}

/// It runs on the caller's thread, and keeps Python's lock.
py::tuple double_zero_of_values(const py::function& values, Complex z, TwoReals start,
                                bool one_complex) {
  const ValuesOfTwo f = [&](const std::vector<Complex>& points, const TwoReals& x) {
    std::vector<Reading> readings;
    for (const Complex value : values(points, x).cast<std::vector<Complex>>())
      readings.push_back({std::log(value)});
    return readings;
  };
  return as_tuple(double_zero_from(f, z, start, one_complex));
}

}  // namespace

void add_double_zeros(py::module_& module) {
  module.def("double_zero_of_formula", double_zero_of_formula);
  module.def("double_zero_of_values", double_zero_of_values);
}

}  // namespace qzeros::binding
