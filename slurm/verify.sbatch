#!/bin/bash
# Verifies a result file on several nodes. Like hybrid.sbatch, it saves its work and requeues itself
# before its time limit. The verdict is at the end of the job's log.
#
#   sbatch [sbatch options] verify.sbatch FILE.h5 [qzeros verify options]
#
# Where `srun --mpi=list` shows no pmix, submit with QZEROS_MPI=mpirun in the environment.
#
#SBATCH --job-name=qzeros-verify
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

if [ $# -lt 1 ] || [ ! -f "$1" ]; then
  echo "usage: sbatch verify.sbatch FILE.h5 [qzeros verify options]" >&2
  exit 2
fi
# SLURM runs a copy of this script, so it must say where the original and its neighbour are.
original=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=\(.*verify\.sbatch\).*/\1/p')
QZEROS_SUBCOMMAND=verify exec bash "$(dirname -- "$original")/hybrid.sbatch" "$@"
