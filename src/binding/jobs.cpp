// From Python's keywords to the settings of a job, and what can be told of it before it runs.
#include <pybind11/complex.h>
#include <pybind11/stl.h>

#include "binding/binding.hpp"
#include "job/input/joined_job.hpp"
#include "job/input/option_values.hpp"
#include "job/plan/trial.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"
#include "run/library/library.hpp"
#include "run/reuse/old_results.hpp"

namespace qzeros::binding {
namespace {

std::vector<std::string> values_of(const Option& option, const py::handle value) {
  if (py::isinstance<py::list>(value))
    return values_of_list(option, value.cast<std::vector<std::string>>());
  const auto text = value.cast<std::string>();
  if (option.arity != Arity::kFlag) return {text};
  if (text == "True" || text == "true" || text == "1") return {"true"};
  if (text == "False" || text == "false" || text == "0") return {"false"};
  throw InputError(std::string(option.name) + " must be True or False");
}

/// A value is bytes, or a list of them.
Request make_request(const py::dict& keywords, const std::string& job_file, bool by_values) {
  Settings settings;
  for (const auto& [name, value] : keywords) {
    const auto key = name.cast<std::string>();
    const Option& option = option_named(key);
    for (const std::string& text : settings[option.name] = values_of(option, value)) {
      if (text.find('\0') != std::string::npos)
        throw InputError(std::string(option.name) + " holds a null character");
    }
  }
  if (by_values) settings["function"] = {std::string(kValuesPrefix).append(kPythonName)};
  if (job_file.empty()) return {settings};
  Settings file = read_job_file(job_file);
  file.erase("output");  // In Python only the keyword asks for a file.
  return {overlay(settings, file)};
}

/// A point that is unlikely to be special, and the first and the last value of the sweep.
std::pair<Complex, std::vector<double>> trial_point(const Request& request) {
  Job job;
  Call().run([&] { job = resolve_job(with_old_job(request.settings)); });
  Complex z = job.starts.empty() ? 0 : job.starts[0];
  if (job.sector) {
    const Sector& s = *job.sector;
    z = s.centre + std::polar(std::lerp(s.inner, s.outer, 0.618), std::lerp(s.from, s.to, 0.414));
  } else if (job.re && job.im) {
    z = {std::lerp(job.re->low, job.re->high, 0.618), std::lerp(job.im->low, job.im->high, 0.414)};
  }
  if (job.sweep_values.empty()) return {z, {kNaN}};
  return {z, {to_double(job.sweep_values.front()), to_double(job.sweep_values.back())}};
}

/// The name of the swept parameter, which may come from an older result.
std::string swept(const Request& request) {
  Settings settings;
  Call().run([&] { settings = with_old_job(request.settings); });
  const std::string* sweep = value_of(settings, "sweep");
  return sweep == nullptr ? "" : std::string(trim(sweep->substr(0, sweep->find('='))));
}

py::dict estimate(const Request& request, const py::list& warnings) {
  Trial trial;
  Call(warnings).run([&] {
    const Job job = resolve_job(with_old_job(request.settings));
    for (const std::string& warning : job.warnings) log::warning(warning);
    const RunOptions options = resolve_run_options(request.settings);
    if (!options.output.empty()) check_run(job, options);
    trial = try_job(job);
  });
  py::dict all(py::arg("basis") = describe(trial.basis));
  for (const auto& [name, figure] : figures_of(trial.estimate))
    all[name] = std::isnan(figure) ? py::object(py::none()) : py::float_(figure);
  return all;
}

}  // namespace

void add_jobs(py::module_& module) {
  py::class_<Request>(module, "Request", py::module_local())
      .def(py::init(&make_request))
      .def("shared_text",
           [](const Request& request) { return py::bytes(shared_text(request.settings)); })
      .def("swept", swept)
      .def("trial_point", trial_point)
      .def("estimate", estimate);
  py::list options;
  for (const Option& option : all_options())
    options.append(py::make_tuple(option.name, option.help));
  module.attr("options") = options;
}

}  // namespace qzeros::binding
