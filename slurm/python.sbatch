#!/bin/bash
# A Python script whose searches are shared among all ranks. Give each search an `output` and
# `resume=True`: the same command then goes on after a time limit, and so does a requeued job.
#
#   sbatch [sbatch options] python.sbatch SCRIPT.py [its arguments]
#
#SBATCH --job-name=qzeros
#SBATCH --ntasks=16
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

if [ $# -lt 1 ] || [ ! -f "$1" ]; then
  echo "usage: sbatch python.sbatch SCRIPT.py [its arguments]" >&2
  exit 2
fi
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1} # For the function's own threads, as numpy's.

# SLURM's PMIx plugin may leave a socket behind for the steps of earlier runs, so these are skipped.
for ((step = 0; step < ${SLURM_RESTART_COUNT:-0}; step++)); do
  srun --mpi=none --nodes=1 --ntasks=1 true
done

exec srun --mpi="${QZEROS_MPI:-pmix}" --cpus-per-task="$OMP_NUM_THREADS" --kill-on-bad-exit=1 \
  "${PYTHON:-python3}" "$@"
