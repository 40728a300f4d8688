#include "qzeros/cluster/world.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <thread>
#include <vector>

#include "cluster/launch.hpp"
#include "cluster/transport.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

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

std::vector<cpu_set_t> masks_on_node(const Transport& ranks, const cpu_set_t& own) {
  const std::string all = ranks.gather_on_node({reinterpret_cast<const char*>(&own), sizeof own});
  std::vector<cpu_set_t> masks(all.size() / sizeof own);
  std::memcpy(masks.data(), all.data(), all.size());
  return masks;
}

}  // namespace

struct World::Mpi {
  std::unique_ptr<Transport> ranks;
};

// A program may count on this to start MPI for it, also as the only rank.
World::World()
    : World(mpi_has_started() || (find_launch().present && (kHasMpi || find_launch().size != 1))) {}
World World::alone() { return World(false); }

World::World(bool use_mpi) {
  const cpu_set_t mask = own_mask();
  if (use_mpi) {
    mpi_ = std::make_unique<Mpi>(Mpi{load_mpi().start()});
    rank_ = mpi_->ranks->rank();
    size_ = mpi_->ranks->size();
    if (const int launched_ranks = find_launch().size; size_ == 1 && launched_ranks > 1) {
      throw InputError(fmt::format(
          "the launcher started {} ranks, but each finds itself alone: it belongs to another MPI. "
          "Use the mpirun of {}, with which qzeros was built",
          launched_ranks, mpi_version()));
    }
  }
  cores_ = count_cores(mask, use_mpi ? masks_on_node(*mpi_->ranks, mask) : std::vector{mask});
  if (!use_mpi && !find_launch().present) cores_.unused = 0;
}

std::string World::doubt() const { return size_ == 1 ? "" : mpi_->ranks->doubt(); }

World::~World() {
  while (mpi_ && !mpi_has_ended() && sending())
    std::this_thread::sleep_for(std::chrono::microseconds(200));
}

void World::send(int destination, int tag, std::string bytes) {
  mpi_->ranks->send(destination, tag, std::move(bytes));
}

bool World::sending() { return mpi_ && mpi_->ranks->sending(); }

std::optional<Message> World::receive() {
  return size_ == 1 ? std::nullopt : mpi_->ranks->receive();
}

std::string World::broadcast(std::string bytes) {
  return size_ == 1 ? std::move(bytes) : mpi_->ranks->broadcast(std::move(bytes));
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  const char* slurm_name = std::getenv("SLURMD_NODENAME");
  return slurm_name != nullptr ? slurm_name : name.data();
}

}  // namespace qzeros
