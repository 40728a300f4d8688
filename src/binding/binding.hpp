// The parts of the Python module qzeros._engine. It is private to the package, which has the
// manners.
#pragma once

#include <pybind11/pybind11.h>

#include <vector>

#include "base/run_context.hpp"
#include "qzeros/job/settings.hpp"

namespace qzeros::binding {

namespace py = pybind11;

void add_double_zeros(py::module_& module);
void add_jobs(py::module_& module);
void add_ranks(py::module_& module);
void add_runs(py::module_& module);
void add_tables(py::module_& module);
void add_values(py::module_& module);

/// Bytes that are no UTF-8 are replaced.
py::str text_of(std::string_view bytes);

/// Python sees no more of a job's settings than this name.
struct Request {
  Settings settings;
};

/// One call from Python into the engine, during which other Python threads run.
class Call {
 public:
  /// `warnings` gets the warnings, also if the work fails. `progress` is a function, or None.
  explicit Call(py::list warnings = py::list(), py::object progress = py::none());

  /// Raises again what Python has raised during the work, and else what the work has thrown.
  void run(const std::function<void()>& work, bool on_caller = false);

  /// From any thread of the work. If Python raises, the work stops and this is false.
  bool in_python(const std::function<void()>& action);

 private:
  py::list warnings_;
  py::object progress_;
  RunContext* context_ = nullptr;
  std::exception_ptr raised_;  ///< Python's lock guards it.
};

}  // namespace qzeros::binding
