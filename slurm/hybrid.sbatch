#!/bin/bash
# One job on several nodes, with MPI between them and threads within. It saves its work and
# requeues itself before its time limit, and resumes after pre-emption, a killed rank or a lost node.
#
#   sbatch [sbatch options] hybrid.sbatch JOB.toml [qzeros run options]
#
# Where `srun --mpi=list` shows no pmix, submit with QZEROS_MPI=mpirun in the environment.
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
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}

self=$SLURM_JOB_ID
warned=
trap 'warned=1' USR1

mpi=${QZEROS_MPI:-pmix}
if [ "$mpi" = mpirun ]; then
  launch=(mpirun --bind-to none)
else
  if plugins=$(srun --mpi=list 2>&1) && ! grep -qw -- "$mpi" <<<"$plugins"; then
    echo "The srun of this cluster has no --mpi=$mpi. Submit again with QZEROS_MPI=mpirun in the environment," \
      "which starts the ranks by mpirun. With MPICH or Intel MPI, QZEROS_MPI=pmi2 serves too." >&2
    echo "$plugins" >&2
    exit 2
  fi
  launch=(srun --mpi="$mpi" --cpus-per-task="$OMP_NUM_THREADS" --kill-on-bad-exit=1)
fi

# SLURM's PMIx plugin names a socket after the step, and may leave it behind when a step is cut
# short. Step numbers begin anew after a requeue, so empty steps use up those of the earlier runs.
for ((step = 0; step < ${SLURM_RESTART_COUNT:-0}; step++)); do
  srun --mpi=none --nodes=1 --ntasks=1 true
done

"${launch[@]}" "$qzeros" "${QZEROS_SUBCOMMAND:-run}" "$@" --resume &
launcher=$!
# The warning comes to this shell alone, and the launcher passes it on to the ranks. It is repeated,
# since one that comes while they are starting may be lost.
while kill -0 "$launcher" 2>/dev/null; do
  if [ -n "$warned" ]; then kill -USR1 "$launcher" 2>/dev/null; fi
  sleep 1
done
wait "$launcher"
status=$?

state=$(squeue --noheader --jobs="$self" --format=%T 2>/dev/null)
case $status in
  0 | 2 | 3 | 126 | 127) again= ;;
  1) again=$warned ;;
  *) again=1 ;;
esac
# A program that was killed may be killed again, as for lack of memory, so that has its own limit.
kills=.qzeros-$self.kills
if [ -n "$again" ] && [ "$status" -ne 75 ] && [ -z "$warned" ]; then
  echo "qzeros was killed (status $status); if that recurs, look for a lack of memory" >&2
  echo "$status" >>"$kills"
  if [ "$(wc -l <"$kills")" -gt "${QZEROS_MAX_KILLS:-3}" ]; then again=; fi
fi
if [ -n "$again" ] && [ "${state:-RUNNING}" = RUNNING ] &&
  [ "${SLURM_RESTART_COUNT:-0}" -lt "${QZEROS_MAX_REQUEUES:-100}" ]; then
  echo "requeueing the job, which resumes from its checkpoint" >&2
  if scontrol requeue "$self"; then exit "$status"; fi
fi
rm -f -- "$kills"
if [ "$status" -eq 1 ] || [ "$status" -gt 3 ]; then
  echo "The job is not requeued. Its saved work is kept: to go on, submit the same command again." >&2
fi
exit "$status"
