#!/bin/bash
# One job as an array of independent shards, and a merge that waits for them all.
#
#   sbatch [--array=1-N] [sbatch options] array.sbatch JOB.toml [OUTPUT.h5 [qzeros run options]]
#
# The shards go into OUTPUT.h5.parts/. The first task submits this script once more, as the merge.
# After a failure, submit the same again: finished shards are kept, and unfinished ones resume.
# With --array=2 or --array=2,5 only those shards of the earlier array run, and then the merge.
#
#SBATCH --job-name=qzeros-array
#SBATCH --array=1-7
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

if [ $# -lt 1 ] || [ ! -f "$1" ] || [[ ${2:-} == -* ]]; then
  echo "usage: sbatch [--array=1-N] array.sbatch JOB.toml [OUTPUT.h5 [qzeros run options]]" >&2
  exit 2
fi
job=$1
output=${2:-$(basename -- "$job" .toml).h5}
shift $(($# < 2 ? 1 : 2))
qzeros=${QZEROS:-$(command -v qzeros || echo "$PWD/build/qzeros")}
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
self=${SLURM_ARRAY_JOB_ID:?submit this script with sbatch}_$SLURM_ARRAY_TASK_ID
parts=$output.parts
force=()
for option in "$@"; do
  if [ "$option" = --force ]; then force=(--force); fi
done
warned=
trap 'warned=1' USR1

# Sets first and count: the number of the task that does shard 1, and the number of shards.
find_layout() {
  local low=$SLURM_ARRAY_TASK_MIN high=$SLURM_ARRAY_TASK_MAX file recorded='' gapless=''
  first=1
  count=0
  if [ -s "$parts/layout" ]; then read -r first recorded <"$parts/layout"; fi
  for file in "$parts"/*-of-*.h5*; do
    if [[ $file =~ -of-(${recorded:-[0-9]+})\.h5[^/]*$ ]]; then count=${BASH_REMATCH[1]}; fi
  done
  if [ $((high - low + 1)) -eq "$SLURM_ARRAY_TASK_COUNT" ]; then gapless=1; fi
  if [ "$low" -ge "$first" ] && [ "$high" -lt $((first + count)) ]; then
    # These are shards of the earlier array, unless --force asks for a new and shorter one.
    if [ ${#force[@]} -eq 0 ] || [ "$low" -ne "$first" ] || [ "$high" -eq "$low" ] || [ -z "$gapless" ]; then
      return
    fi
  fi
  if [ -z "$gapless" ]; then
    echo "--array must be one range without gaps, such as 1-7, or parts of the earlier array" >&2
    exit 2
  fi
  first=$low
  count=$SLURM_ARRAY_TASK_COUNT
}

# The merge runs after any ending, since it is what names a missing shard.
submit_merge() {
  local request value options=()
  for request in Partition=partition Account=account QOS=qos Reservation=reservation TimeLimit=time \
    Feature=constraint StdOut=output StdErr=error; do
    value=$(squeue --noheader --jobs="$self" --Format="${request%=*}:0")
    if [ "${request%=*}" = Partition ]; then value=$SLURM_JOB_PARTITION; fi
    case $value in
      '' | '(null)' | N/A) ;;
      *) options+=("--${request#*=}=$value") ;;
    esac
  done
  if [ -n "${SLURM_MEM_PER_CPU:-}" ]; then
    options+=(--mem-per-cpu="$SLURM_MEM_PER_CPU")
  elif [ -n "${SLURM_MEM_PER_NODE:-}" ]; then
    options+=(--mem="$SLURM_MEM_PER_NODE")
  fi
  QZEROS_MERGE_OF=$count sbatch --parsable --job-name=qzeros-merge --array=1 --export=ALL \
    --dependency="afterany:$SLURM_ARRAY_JOB_ID" --cpus-per-task="$OMP_NUM_THREADS" "${options[@]}" \
    "$0" "$job" "$output" "$@"
}

# check SHARD [options]: whether the job is sound, and that shard's file, if there is one, is its own.
check() {
  "$qzeros" run "$job" "${@:2}" --shard "$1/$count" --output "$parts/$1-of-$count.h5" \
    --resume --dry-run --quiet >/dev/null
}

if [ -n "${QZEROS_MERGE_OF:-}" ]; then
  count=$QZEROS_MERGE_OF
  # The merge itself makes sure that all parts are of one job.
  if ! check 1 "$@" --force=false; then
    echo "Nothing is merged: the parts in $parts are not those of this job." >&2
    exit 2
  fi
  command=(merge "$parts"/*-of-"$count".h5 --output "$output" "${force[@]}")
else
  find_layout
  shard=$((SLURM_ARRAY_TASK_ID - first + 1))
  mkdir -p -- "$parts" || exit 1
  check "$shard" "$@" || exit
  echo "$first $count" >"$parts/layout.$self" && mv -- "$parts/layout.$self" "$parts/layout"
  mark=$parts/merge-for-$SLURM_ARRAY_JOB_ID
  if [ "$SLURM_ARRAY_TASK_ID" -eq "$SLURM_ARRAY_TASK_MIN" ] && [ ! -s "$mark" ]; then
    if ! submit_merge "$@" >"$mark"; then
      rm -f -- "$mark"
      echo "The merge could not be submitted. This part goes on; when all parts are done, run:" >&2
      printf '  %q merge %q/*-of-%d.h5 --output %q %s\n' "$qzeros" "$parts" "$count" "$output" "${force[*]}" >&2
    fi
  fi
  command=(run "$job" "$@" --shard "$shard/$count" --output "$parts/$shard-of-$count.h5")
fi

"$qzeros" "${command[@]}" --resume &
program=$!
while kill -0 "$program" 2>/dev/null; do
  if [ -n "$warned" ]; then kill -USR1 "$program" 2>/dev/null; fi
  sleep 1
done
wait "$program"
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
  echo "The job is not requeued. Its saved work is kept: to go on, submit the same command again, or only this task with --array." >&2
fi
exit "$status"
