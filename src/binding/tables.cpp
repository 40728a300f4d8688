// The results of a run that wrote no file: as numpy arrays, or as a file after all.
#include "solve/tables.hpp"

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <unordered_map>

#include "binding/binding.hpp"
#include "qzeros/store/writer.hpp"
#include "solve/solve.hpp"

namespace qzeros::binding {
namespace {

template <class Value>
py::array_t<Value> array_of(const std::vector<Value>& values) {
  py::array_t<Value> array(std::ssize(values));
  std::copy(values.begin(), values.end(), array.mutable_data());
  return array;
}

/// Equal texts share one string, since most columns have only a few.
py::array array_of(const std::vector<std::string>& texts) {
  constexpr int kObjectType = 17;  // numpy's NPY_OBJECT.
  py::array array(py::dtype(kObjectType), py::array::ShapeContainer{std::ssize(texts)});
  auto* cell = static_cast<PyObject**>(array.mutable_data());
  std::unordered_map<std::string_view, py::object> strings;
  for (const std::string& text : texts) {
    py::object& string = strings[text];
    if (!string) string = text_of(text);
    Py_XDECREF(std::exchange(*cell++, string.inc_ref().ptr()));
  }
  return array;
}

/// The tables, the attributes, and whether all is resolved.
py::tuple tables(Solved& solved) {
  Tables all;
  Call().run([&] { all = tables_of(solved.job, solved.results, solved.facts); });
  py::dict tables, attributes;
  for (auto& [name, table] : all.tables) {
    py::dict columns;
    for (Column& column : table)
      columns[column.name] =
          std::visit([](auto& values) -> py::array { return array_of(std::exchange(values, {})); },
                     column.values);
    tables[name.c_str()] = columns;
  }
  for (const auto& [name, value] : all.attributes) {
    const auto* text = std::get_if<std::string>(&value);
    attributes[name] = text != nullptr ? text_of(*text) : py::cast(value);
  }
  return py::make_tuple(tables, attributes, all.sound);
}

void write(const Solved& solved, const std::string& path) {
  Call().run([&] {
    Checkpoint checkpoint(checkpoint_path(path), Checkpoint::Access::kWrite);
    checkpoint.restart(to_toml(solved.job.resolved));
    for (const auto& [key, result] : solved.results.all()) checkpoint.add(key, result);
    write_result_file(path, solved.job, checkpoint, solved.facts);
    checkpoint.discard();
  });
}

}  // namespace

void add_tables(py::module_& module) {
  py::class_<Solved>(module, "Solved", py::module_local())
      .def(py::init(&decode_solved))
      .def("bytes", [](const Solved& solved) { return py::bytes(encode(solved)); })
      .def("tables", tables)
      .def("write", write);
}

}  // namespace qzeros::binding
