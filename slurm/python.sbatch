#!/bin/bash
# A Python script whose searches are shared among all ranks. The job requeues itself before its time
# limit, and after a killed rank. The script then runs again from its first line, so give each search
# an `output` and `resume=True`.
#
#   sbatch [sbatch options] python.sbatch SCRIPT.py [its arguments]
#
# Where `srun --mpi=list` shows no pmix, submit with QZEROS_MPI=mpirun in the environment.
#
#SBATCH --job-name=qzeros
#SBATCH --ntasks=16
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

if [ $# -lt 1 ] || [ ! -f "$1" ]; then
  echo "usage: sbatch python.sbatch SCRIPT.py [its arguments]" >&2
  exit 2
fi
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1} # For the function's own threads, as numpy's.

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

# When the script fails on one rank, the others are killed, and srun reports only that. So a rank
# whose status is the script's own, and no signal's, leaves a mark.
failed=$PWD/.qzeros-$self.failed
# shellcheck disable=SC2016
"${launch[@]}" bash -c '"${@:2}"; s=$?; if ((s > 0 && s <= 128)); then echo "$s" >"$1"; fi; exit "$s"' \
  python "$failed" "${PYTHON:-python3}" "$@" &
launcher=$!
# The warning comes to this shell alone, and the launcher passes it on to the ranks. It is repeated,
# since one that comes while they are starting may be lost. It ends Python at once; a search has
# saved each value as it came.
while kill -0 "$launcher" 2>/dev/null; do
  if [ -n "$warned" ]; then kill -USR1 "$launcher" 2>/dev/null; fi
  sleep 1
done
wait "$launcher"
status=$?
if [ -s "$failed" ]; then read -r status <"$failed"; fi
rm -f -- "$failed"

state=$(squeue --noheader --jobs="$self" --format=%T 2>/dev/null)
again=
if [ "$status" -gt 128 ] || { [ "$status" -ne 0 ] && [ -n "$warned" ]; }; then again=1; fi
# A program that was killed may be killed again, as for lack of memory, so that has its own limit.
kills=.qzeros-$self.kills
if [ -n "$again" ] && [ -z "$warned" ]; then
  echo "Python was killed (status $status); if that recurs, look for a lack of memory" >&2
  echo "$status" >>"$kills"
  if [ "$(wc -l <"$kills")" -gt "${QZEROS_MAX_KILLS:-3}" ]; then again=; fi
fi
if [ -n "$again" ] && [ "${state:-RUNNING}" = RUNNING ] &&
  [ "${SLURM_RESTART_COUNT:-0}" -lt "${QZEROS_MAX_REQUEUES:-100}" ]; then
  echo "requeueing the job, which resumes each search that has an output and resume=True" >&2
  if scontrol requeue "$self"; then exit "$status"; fi
fi
rm -f -- "$kills"
if [ "$status" -ne 0 ]; then
  echo "The job is not requeued. What its searches saved is kept: to go on, submit the same command again." >&2
fi
exit "$status"
