// A user's program, for the tests of the library under MPI.
//   library_user file OUT.h5   writes the zeros of sin z to a file
//   library_user throw         has a function that throws on rank 1
#include <cstdio>
#include <qzeros/qzeros.hpp>

int main(int argc, char** argv) {
  qzeros::World world;
  const bool throws = argc == 2;
  const qzeros::CallableFunction f(
      [&](qzeros::Complex z) {
        if (throws && world.rank() == 1) throw std::domain_error("no value here");
        return std::sin(z);
      },
      2);
  try {
    if (throws) return static_cast<int>(qzeros::find_zeros(world, f, {-1, 20, -1, 1}).zeros.size());
    return qzeros::run_to_file(world, f, "sine",
                               {{"re", {"-1:20"}}, {"im", {"-1:1"}}, {"output", {argv[2]}}});
  } catch (const std::exception& error) {
    if (world.is_master()) std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
