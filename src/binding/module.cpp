#include "binding/binding.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/version.hpp"

namespace qzeros::binding {
namespace {

void raise_in_python(std::exception_ptr thrown) {
  const auto raise = [](const char* name, const std::exception& error) {
    PyErr_SetObject(py::module_::import("qzeros.errors").attr(name).ptr(),
                    text_of(error.what()).ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const py::builtin_exception&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const std::exception& error) {
    raise("RunError", error);
  }
}

}  // namespace
}  // namespace qzeros::binding

PYBIND11_MODULE(_engine, module) {
  using namespace qzeros::binding;
  py::register_local_exception_translator(raise_in_python);
  module.attr("version") = std::string(qzeros::kVersion);
  add_jobs(module);
  add_ranks(module);
  add_tables(module);
  add_runs(module);
  add_values(module);
  add_double_zeros(module);
}
