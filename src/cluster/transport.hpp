// What a World needs of MPI. It is a library of its own, loaded only where there are ranks: loading
// MPI can take longer than a small job, and a build may leave it out.
#pragma once

#include <vector>

#include "qzeros/cluster/world.hpp"

namespace qzeros {

/// The functions are those of World.
class Transport {
 public:
  virtual ~Transport() = default;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  virtual std::string doubt() const = 0;
  virtual void send(int destination, int tag, std::string bytes) = 0;
  virtual std::optional<Message> receive() = 0;
  virtual bool sending() = 0;
  virtual std::string broadcast(std::string bytes) = 0;
  /// Collective: the bytes of all ranks on this node, joined. Each rank gives as many.
  virtual std::string gather_on_node(const std::string& bytes) const = 0;
};

/// That library has one of these, under the name `qzeros_mpi`.
struct MpiLibrary {
  std::unique_ptr<Transport> (*start)();
  std::string (*version)();
};

/// Its path from the library that holds this code; empty in a build without MPI.
inline constexpr std::string_view kMpiLibrary = QZEROS_MPI_LIBRARY;
inline constexpr bool kHasMpi = !kMpiLibrary.empty();

/// Throws InputError if this build has none, or if it cannot be loaded.
const MpiLibrary& load_mpi();

/// Whether any part of this process has started MPI, and whether it has ended it. They load
/// nothing.
bool mpi_has_started();
bool mpi_has_ended();

}  // namespace qzeros
