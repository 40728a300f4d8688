#include "qzeros/cluster/world.hpp"

#include <fmt/format.h>
#include <mpi.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <limits>
#include <list>
#include <set>
#include <stdexcept>
#include <thread>
#include <vector>

#include "cluster/launch.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

bool launched() {
  int initialised = 0;
  MPI_Initialized(&initialised);
  return initialised != 0 || find_launch().present;
}

cpu_set_t own_mask() {
  cpu_set_t mask;
  CPU_ZERO(&mask);
  sched_getaffinity(0, sizeof mask, &mask);
  // With OMP_PROC_BIND this thread is already bound to the first of the process's places.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> cpus(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cpus.data());
    for (const int cpu : cpus) CPU_SET(cpu, &mask);
  }
  return mask;
}

Cores count_cores(const cpu_set_t& own, const std::vector<cpu_set_t>& node) {
  double share = 0;
  int used = 0;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    const auto users =
        std::ranges::count_if(node, [&](const cpu_set_t& mask) { return CPU_ISSET(cpu, &mask); });
    used += users > 0 ? 1 : 0;
    if (CPU_ISSET(cpu, &own)) share += 1.0 / static_cast<double>(users);
  }
  return {std::max(1, CPU_COUNT(&own)), std::max(1, static_cast<int>(share + 1e-6)),
          std::max(0, static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN)) - used)};
}

int count_of(const std::string& bytes) {
  if (bytes.size() > std::numeric_limits<int>::max())
    throw std::length_error("a message exceeds 2 GiB");
  return static_cast<int>(bytes.size());
}

}  // namespace

struct World::Mpi {
  Mpi() {
    int initialised = 0;
    MPI_Initialized(&initialised);
    owned = initialised == 0;
    int provided = 0;
    if (owned) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &comm);
  }
  Mpi(const Mpi&) = delete;
  Mpi& operator=(const Mpi&) = delete;
  ~Mpi() {
    MPI_Comm_free(&comm);
    if (owned) MPI_Finalize();
  }

  std::vector<cpu_set_t> masks_on_node(const cpu_set_t& own) const {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    int ranks = 0;
    MPI_Comm_size(node, &ranks);
    std::vector<cpu_set_t> masks(ranks);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, masks.data(), sizeof own, MPI_BYTE, node);
    MPI_Comm_free(&node);
    return masks;
  }

  void begin_receiving() {
    // Open MPI looks first and makes progress afterwards, so it takes two misses to be sure.
    for (int misses = 0; misses < 2;) {
      int arrived = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm, &arrived, &status);
      if (arrived == 0) {
        ++misses;
        continue;
      }
      int count = 0;
      MPI_Get_count(&status, MPI_BYTE, &count);
      auto& [request, message] = inbox.emplace_back(
          MPI_REQUEST_NULL, Message{status.MPI_SOURCE, status.MPI_TAG, std::string(count, '\0')});
      MPI_Irecv(message.bytes.data(), count, MPI_BYTE, message.source, message.tag, comm, &request);
    }
  }

  bool owned = false;
  MPI_Comm comm = MPI_COMM_NULL;
  std::list<std::pair<MPI_Request, std::string>> outbox;
  std::list<std::pair<MPI_Request, Message>> inbox;
};

World::World() : World(launched()) {}
World World::alone() { return World(false); }

World::World(bool use_mpi) {
  const cpu_set_t mask = own_mask();
  if (use_mpi) {
    mpi_ = std::make_unique<Mpi>();
    MPI_Comm_rank(mpi_->comm, &rank_);
    MPI_Comm_size(mpi_->comm, &size_);
    if (const int launched_ranks = find_launch().size; size_ == 1 && launched_ranks > 1) {
      throw InputError(fmt::format(
          "the launcher started {} ranks, but each finds itself alone: it belongs to another MPI. "
          "Use the mpirun of {}, with which qzeros was built",
          launched_ranks, mpi_version()));
    }
  }
  cores_ = count_cores(mask, use_mpi ? mpi_->masks_on_node(mask) : std::vector{mask});
  if (!use_mpi && !find_launch().present) cores_.unused = 0;
}

std::string World::doubt() const {
  if (size_ == 1) return "";
  int level = 0;
  int is_main = 0;
  MPI_Query_thread(&level);
  MPI_Is_thread_main(&is_main);
  if (level >= (is_main != 0 ? MPI_THREAD_FUNNELED : MPI_THREAD_SERIALIZED)) return "";
  return fmt::format("qzeros computes on threads and needs {}, but {}",
                     is_main != 0 ? "MPI_THREAD_FUNNELED" : "MPI_THREAD_SERIALIZED on this thread",
                     mpi_->owned ? "this MPI was built without it"
                                 : "MPI was started with less; ask MPI_Init_thread for it");
}

World::~World() {
  while (sending()) std::this_thread::sleep_for(std::chrono::microseconds(200));
}

void World::send(int destination, int tag, std::string bytes) {
  const int count = count_of(bytes);
  auto& [request, buffer] = mpi_->outbox.emplace_back(MPI_REQUEST_NULL, std::move(bytes));
  MPI_Isend(buffer.data(), count, MPI_BYTE, destination, tag, mpi_->comm, &request);
}

bool World::sending() {
  if (!mpi_) return false;
  mpi_->outbox.remove_if([](auto& message) {
    int done = 0;
    MPI_Test(&message.first, &done, MPI_STATUS_IGNORE);
    return done != 0;
  });
  return !mpi_->outbox.empty();
}

std::optional<Message> World::receive() {
  if (size_ == 1) return std::nullopt;
  mpi_->begin_receiving();
  // A long message needs its sender to poll too, so it may be overtaken: by other ranks' only.
  std::set<int> held_up;
  for (auto entry = mpi_->inbox.begin(); entry != mpi_->inbox.end(); ++entry) {
    auto& [request, message] = *entry;
    int done = 0;
    if (!held_up.contains(message.source)) MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) {
      Message whole = std::move(message);
      mpi_->inbox.erase(entry);
      return whole;
    }
    held_up.insert(message.source);
  }
  return std::nullopt;
}

std::string World::broadcast(std::string bytes) {
  if (size_ == 1) return bytes;
  int count = count_of(bytes);
  MPI_Bcast(&count, 1, MPI_INT, 0, mpi_->comm);
  bytes.resize(count);
  MPI_Bcast(bytes.data(), count, MPI_BYTE, 0, mpi_->comm);
  return bytes;
}

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::string version = text.data();
  std::ranges::replace(version, '\t', ' ');
  return version.substr(0, version.find_first_of(",\n"));
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  const char* slurm_name = std::getenv("SLURMD_NODENAME");
  return slurm_name != nullptr ? slurm_name : name.data();
}

}  // namespace qzeros
