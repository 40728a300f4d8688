// A user's program, for the tests of the library under MPI.
//   library_user file OUT.h5   writes the zeros of sin z to a file
//   library_user throw         has a function that throws on rank 1
//   library_user differ        gives each rank a box of its own
//   library_user host OUT.h5   starts MPI without threads, and uses HDF5 itself
#include <hdf5.h>
#include <mpi.h>
#include <unistd.h>

#include <cstdio>
#include <qzeros/qzeros.hpp>

namespace {

int search(const std::string& mode, const char* output) {
  qzeros::World world;
  const bool throws = mode == "throw";
  const qzeros::CallableFunction f(
      [&](qzeros::Complex z) {
        if (throws && world.rank() == 1) throw std::domain_error("no value here");
        return std::sin(z);
      },
      2);
  try {
    const qzeros::Box box{-1, mode == "differ" ? 20.0 + world.rank() : 20.0, -1, 1};
    if (output == nullptr) return static_cast<int>(qzeros::find_zeros(world, f, box).zeros.size());
    return qzeros::run_to_file(world, f, "sine",
                               {{"re", {"-1:20"}}, {"im", {"-1:1"}}, {"output", {output}}});
  } catch (const std::exception& error) {
    if (world.is_master()) std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::string mode = argv[1];
  if (mode != "host") return search(mode, argc > 2 ? argv[2] : nullptr);
  MPI_Init(&argc, &argv);
  const int status = search(mode, argv[2]);
  MPI_Finalize();
  // HDF5 must still print its errors, and at exit close the file that this program leaves open.
  H5Fopen("no such file", H5F_ACC_RDONLY, H5P_DEFAULT);
  const std::string own = "own-" + std::to_string(getpid()) + ".h5";
  H5Gcreate2(H5Fcreate(own.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT), "mine", H5P_DEFAULT,
             H5P_DEFAULT, H5P_DEFAULT);
  return status;
}
