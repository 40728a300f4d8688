#include "cluster/launch.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string_view>
#include <thread>

namespace qzeros {
namespace {

// For the launcher to pass on the last output, and then to end the ranks.
constexpr std::chrono::milliseconds kLauncherPause{200};

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

int number_in(const char* name) { return std::atoi(std::string(variable(name)).c_str()); }

bool under_hydra() { return !variable("HYDI_CONTROL_FD").empty(); }
bool in_pmix_step() { return variable("PMIX_NAMESPACE").starts_with("slurm."); }

}  // namespace

// A launcher that runs within a step of SLURM inherits the step's variables, so it comes first.
Launch find_launch() {
  static constexpr std::array<std::array<const char*, 2>, 2> kRankAndSize{
      {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"}, {"PMI_RANK", "PMI_SIZE"}}};
  for (const auto& [rank, size] : kRankAndSize) {
    if (!variable(rank).empty() || !variable(size).empty())
      return {true, number_in(rank), number_in(size)};
  }
  return {!variable("PMIX_RANK").empty(), number_in("PMIX_RANK"),
          in_pmix_step() ? number_in("SLURM_STEP_NUM_TASKS") : 0};
}

// A task that srun starts itself leads its session, and a step within the step has no terminal.
bool typed_in_step() {
  const bool by_mpirun = !variable("OMPI_COMM_WORLD_SIZE").empty() || under_hydra();
  return !variable("SLURM_PTY_PORT").empty() && !by_mpirun && getsid(0) != getpid() &&
         std::ifstream("/dev/tty").is_open();
}

// The mark lies in the step's own folder, which SLURM removes. A requeued job may meet that folder
// again, but then with another server.
bool claim_mpi_start() {
  const std::string_view folder = variable("PMIX_SERVER_TMPDIR");
  if (!in_pmix_step() || folder.empty()) return true;
  const std::string mark = fmt::format("{}/qzeros-{:x}-{}", folder,
                                       std::hash<std::string_view>()(variable("PMIX_SERVER_URI2")),
                                       variable("PMIX_RANK"));
  const int descriptor = open(mark.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
  if (descriptor < 0) return errno != EEXIST;
  close(descriptor);
  return true;
}

// MPI_Abort sends this command of the protocol PMI too, but not from a single rank.
void insist_on_status(int status) {
  if (!under_hydra() || variable("PMI_FD").empty()) return;
  std::this_thread::sleep_for(kLauncherPause);
  if (dprintf(number_in("PMI_FD"), "cmd=abort exitcode=%d\n", status) > 0)
    std::this_thread::sleep_for(10 * kLauncherPause);
}

}  // namespace qzeros
