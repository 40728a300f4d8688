#include "cluster/transport.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

/// Found while the program starts, since the loader's name for it may be relative.
const std::filesystem::path kOwnFolder = [] {
  Dl_info own{};
  static const char kMark = 0;
  dladdr(&kMark, &own);
  std::error_code ignored;
  return std::filesystem::canonical(own.dli_fname != nullptr ? own.dli_fname : "", ignored)
      .parent_path();
}();

bool mpi_says(const char* question) {
  const auto ask = reinterpret_cast<int (*)(int*)>(dlsym(RTLD_DEFAULT, question));
  int yes = 0;
  return ask != nullptr && ask(&yes) == 0 && yes != 0;
}

}  // namespace

const MpiLibrary& load_mpi() {
  if (!kHasMpi) {
    throw InputError(
        "this qzeros was built without MPI, so the ranks of a launcher cannot share a job. Start "
        "it without the launcher, and it uses all cores of one node; or give each process a "
        "--shard; or build it where MPI is installed");
  }
  // Open MPI's own plugins look for its symbols among the global ones.
  void* library = dlopen((kOwnFolder / kMpiLibrary).c_str(), RTLD_NOW | RTLD_GLOBAL);
  const void* entry = library != nullptr ? dlsym(library, "qzeros_mpi") : nullptr;
  if (entry == nullptr) {
    throw InputError(fmt::format(
        "MPI cannot be loaded: {}. Load the module of the MPI with which qzeros was built",
        dlerror()));
  }
  return *static_cast<const MpiLibrary*>(entry);
}

bool mpi_has_started() { return mpi_says("MPI_Initialized"); }
bool mpi_has_ended() { return mpi_says("MPI_Finalized"); }

std::string mpi_version() {
  try {
    return load_mpi().version();
  } catch (const InputError&) {
    return kHasMpi ? "MPI cannot be loaded" : "built without MPI";
  }
}

}  // namespace qzeros
