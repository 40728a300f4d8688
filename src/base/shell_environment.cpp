#include "base/shell_environment.hpp"

#include <fnmatch.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <span>

namespace qzeros {
namespace {

// clang-format off
/// What launchers and MPI_Init set. SLURM's layout of the job is among it, for an mpirun that saw
/// it would wait for the nodes that the ranks hold.
constexpr std::array kOfTheRank{
    // Open MPI
    "OMPI_COMM_WORLD_*", "OMPI_WORLD_*", "OMPI_APP_CTX_NUM_PROCS", "OMPI_NUM_APP_CTX", "OMPI_ARGV",
    "OMPI_COMMAND", "OMPI_FILE_LOCATION", "OMPI_FIRST_RANKS", "OMPI_UNIVERSE_SIZE",
    "OMPI_MCA_ess", "OMPI_MCA_ess_base_*", "OMPI_MCA_orte_*", "OMPI_MCA_pmix", "OMPI_MCA_num_procs",
    "OMPI_MCA_initial_wdir", "OMPI_MCA_mpi_oversubscribe", "PRTE_LAUNCHED",
    // PMIx, and the launchers of MPICH's family
    "PMIX_*", "PMI_*", "HYDI_*", "MPI_LOCALNRANKS", "MPI_LOCALRANKID",
    // SLURM's step and task
    "SLURM_STEP*", "SLURM_PMI*", "SLURM_MPI_TYPE", "SLURM_SRUN_COMM_*", "SLURM_PTY_*",
    "SLURM_PROCID", "SLURM_LOCALID", "SLURM_NODEID", "SLURM_GTIDS", "SLURM_TASK_PID",
    "SLURM_CPU_BIND*", "SLURM_DISTRIBUTION",
    // SLURM's layout
    "SLURM_JOBID", "SLURM_NODELIST", "SLURM_NNODES", "SLURM_NPROCS", "SLURM_NTASKS*",
    "SLURM_TASKS_PER_NODE"};

/// These match a pattern above, but are settings of the user or of the site.
constexpr std::array kOfTheUser{
    "OMPI_MCA_orte_tmpdir_base", "OMPI_MCA_orte_base_help_aggregate", "PMIX_MCA_*", "PMIX_*PREFIX"};
// clang-format on

constexpr std::array kOfColours{"TERM", "COLORTERM", "NO_COLOR", "FORCE_COLOR", "CLICOLOR*"};

bool matches_any(const std::string& name, std::span<const char* const> patterns) {
  return std::ranges::any_of(
      patterns, [&](const char* pattern) { return fnmatch(pattern, name.c_str(), 0) == 0; });
}

/// The shells of sbatch and salloc are no ranks, so a command there may use the whole allocation.
/// That of salloc can be a step, but with a number that no srun gets.
bool started_as_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (std::getenv(name) != nullptr) return true;
  }
  const char* step = std::getenv("SLURM_STEP_ID");
  return step != nullptr && std::strtoull(step, nullptr, 10) <= INT32_MAX;
}

}  // namespace

std::vector<std::string> shell_environment() {
  std::vector<std::string> entries{"TERM=dumb", "NO_COLOR=1"};
  const bool rank = started_as_rank();
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::string name(text.substr(0, text.find('=')));
    if (rank && matches_any(name, kOfTheRank) && !matches_any(name, kOfTheUser)) continue;
    if (!matches_any(name, kOfColours)) entries.emplace_back(text);
  }
  return entries;
}

}  // namespace qzeros
