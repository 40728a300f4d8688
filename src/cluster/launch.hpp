// What the environment tells of the launcher, before MPI has been started.
#pragma once

namespace qzeros {

struct Launch {
  bool present = false;  ///< Whether an MPI launcher started this process, or its shell.
  int rank = 0;
  int size = 0;  ///< 0 if the launcher does not say.
};

Launch find_launch();

/// Whether the command was typed into the shell of `srun --pty`. The step's other tasks do not run
/// it.
bool typed_in_step();

/// Whether a launcher has started this process as one of several that run the same command.
inline bool has_other_ranks() {
  const Launch launch = find_launch();
  return launch.present && launch.size != 1 && !typed_in_step();
}

/// SLURM's PMIx serves one start of MPI in a step, and aborts the second. This claims that start;
/// false if an earlier command has had it.
bool claim_mpi_start();

/// MPICH's launcher reports success for any run to which it has passed a signal, whatever the ranks
/// return. This has it end the run with a status. Under other launchers it does nothing.
void insist_on_status(int status);

}  // namespace qzeros
