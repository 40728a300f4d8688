// The ranks of a run. Without a launcher there is one, and MPI is not started at all.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>

namespace qzeros {

struct Message {
  int source = 0;
  int tag = 0;
  std::string bytes;
};

/// The cores of one rank.
struct Cores {
  int allowed = 1;  ///< By its affinity mask.
  int share = 1;    ///< Those, divided among the ranks that may run on them.
  int unused = 0;   ///< Of its node, that no rank may run on.
};

class World {
 public:
  /// Collective. Starts MPI under mpirun or srun, unless the program has done so itself. Throws
  /// InputError under the launcher of another MPI.
  World();
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  /// One rank, whatever started the process.
  static World alone();

  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_master() const { return rank_ == 0; }
  const Cores& cores() const { return cores_; }
  /// Why this MPI may not bear the threads of a run; empty if it says that it does.
  std::string doubt() const;

  /// Neither of these waits, and so neither spins. Only the thread that made the World may call
  /// them.
  void send(int destination, int tag, std::string bytes);
  std::optional<Message> receive();
  /// Whether a message is still on its way out; it needs further calls to move on.
  bool sending();

  /// Collective: the master's bytes, on every rank.
  std::string broadcast(std::string bytes);

 private:
  struct Mpi;
  explicit World(bool use_mpi);

  std::unique_ptr<Mpi> mpi_;
  int rank_ = 0;
  int size_ = 1;
  Cores cores_;
};

std::string mpi_version();
std::string host_name();

}  // namespace qzeros
