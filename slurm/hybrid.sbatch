#!/bin/bash
# One job on several nodes, with MPI between them and threads within. It saves its work and
# requeues itself before its time limit, and resumes after pre-emption or a lost node.
#
#   sbatch [sbatch options] hybrid.sbatch JOB.toml [qzeros run options]
#
#SBATCH --job-name=qzeros
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

if [ $# -lt 1 ] || [ ! -f "$1" ]; then
  echo "usage: sbatch hybrid.sbatch JOB.toml [qzeros run options]" >&2
  exit 2
fi
# $QZEROS, or the program on the PATH, or the one built in the checkout that this was submitted from.
qzeros=${QZEROS:-$(command -v qzeros || echo "$PWD/build/qzeros")}
threads=${SLURM_CPUS_PER_TASK:-1}
export OMP_NUM_THREADS=$threads

# SLURM's PMIx plugin names a socket after the step, and may leave it behind when a step is cut
# short. Step numbers begin anew after a requeue, so empty steps use up those of the earlier runs.
for ((step = 0; step < ${SLURM_RESTART_COUNT:-0}; step++)); do
  srun --mpi=none --nodes=1 --ntasks=1 true
done

# The warning comes to this shell alone, perhaps twice. Only the ranks must get it: srun passes it
# on to them, and `wait` returns early each time.
launcher=
warned=
# shellcheck disable=SC2317  # It is called through the trap.
pass_on() {
  warned=1
  if [ -n "$launcher" ]; then kill -USR1 "$launcher" 2>/dev/null; fi
}
trap pass_on USR1

srun --mpi="${QZEROS_MPI:-pmix}" --cpus-per-task="$threads" --kill-on-bad-exit=1 \
  "$qzeros" "${QZEROS_SUBCOMMAND:-run}" "$@" --resume &
launcher=$!
while kill -0 "$launcher" 2>/dev/null; do wait "$launcher"; done
wait "$launcher"
status=$?

# A warning that comes while the ranks are still starting kills them.
if [ "$status" -eq 75 ] || { [ -n "$warned" ] && [ "$status" -gt 128 ]; }; then
  if [ "${SLURM_RESTART_COUNT:-0}" -ge "${QZEROS_MAX_REQUEUES:-100}" ]; then
    echo "not requeued again: QZEROS_MAX_REQUEUES is reached; raise --time" >&2
  else
    scontrol requeue "$SLURM_JOB_ID"
  fi
fi
exit "$status"
