// The launcher and the other ranks. python/qzeros/ranks.py says how they meet before a search.
#include "binding/binding.hpp"
#include "cluster/launch.hpp"
#include "cluster/protocol.hpp"
#include "cluster/transport.hpp"

namespace qzeros::binding {
namespace {

World* join() {
  const py::gil_scoped_release unlocked;
  if (!mpi_has_started() && !claim_mpi_start()) {
    throw std::runtime_error(
        "MPI can be started only once in a step of SLURM, and an earlier command has done so; "
        "give each script an srun of its own, or pass shared=False");
  }
  return new World;
}

py::object receive(World& world) {
  world.sending();
  const auto message = world.receive();
  if (!message) return py::none();
  return py::make_tuple(message->source, py::bytes(message->bytes));
}

}  // namespace

void add_ranks(py::module_& module) {
  module.def("has_other_ranks", has_other_ranks);
  module.def("rank", [] { return has_other_ranks() ? find_launch().rank : 0; });
  module.def("mpi_has_started", mpi_has_started);
  module.def("mpi_has_ended", mpi_has_ended);
  // Its end waits for all ranks, so only `leave` ends it, and never the garbage collector.
  py::class_<World, std::unique_ptr<World, py::nodelete>>(module, "World", py::module_local())
      .def(py::init(&join))
      .def_property_readonly("rank", &World::rank)
      .def_property_readonly("size", &World::size)
      .def("send",
           [](World& world, int rank, std::string bytes) {
             world.send(rank, static_cast<int>(Tag::kMeeting), std::move(bytes));
           })
      .def("sending", &World::sending)
      .def("receive", receive)
      .def(
          "leave", [](World* world) { delete world; }, py::call_guard<py::gil_scoped_release>());
}

}  // namespace qzeros::binding
