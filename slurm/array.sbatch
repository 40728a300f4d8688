#!/bin/bash
# One job as an array of independent shards, and a merge that waits for them all.
#
#   sbatch [--array=1-N] [sbatch options] array.sbatch JOB.toml [OUTPUT.h5 [qzeros run options]]
#
# The shards go into OUTPUT.h5.parts/. The first task submits this script once more, as the merge.
# After a failure, submit the same again: finished shards are kept, and unfinished ones resume.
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

if [ -n "${QZEROS_MERGE_OF:-}" ]; then
  command=(merge "$output.parts"/*-of-"$QZEROS_MERGE_OF".h5 --output "$output")
else
  count=${SLURM_ARRAY_TASK_COUNT:?submit this script with sbatch}
  if [ $((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1)) -ne "$count" ]; then
    echo "--array must be one range without gaps, such as 1-7" >&2
    exit 2
  fi
  shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
  mkdir -p -- "$output.parts" || exit 1
  # The merge runs after any ending, since it is what names a missing shard.
  mark=$output.parts/merge-for-$SLURM_ARRAY_JOB_ID
  if [ "$shard" -eq 1 ] && [ ! -s "$mark" ]; then
    QZEROS_MERGE_OF=$count sbatch --parsable --job-name=qzeros-merge --array=1 --export=ALL \
      --dependency="afterany:$SLURM_ARRAY_JOB_ID" --cpus-per-task="$OMP_NUM_THREADS" \
      --partition="$SLURM_JOB_PARTITION" ${SLURM_JOB_ACCOUNT:+--account="$SLURM_JOB_ACCOUNT"} \
      --time="$(squeue --noheader --jobs="${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" --format=%l)" \
      "$0" "$job" "$output" >"$mark" || exit 1
  fi
  command=(run "$job" "$@" --shard "$shard/$count" --output "$output.parts/$shard-of-$count.h5")
fi

program=
trap 'if [ -n "$program" ]; then kill -USR1 "$program" 2>/dev/null; fi' USR1
"$qzeros" "${command[@]}" --resume &
program=$!
while kill -0 "$program" 2>/dev/null; do wait "$program"; done
wait "$program"
status=$?

if [ "$status" -eq 75 ] && [ "${SLURM_RESTART_COUNT:-0}" -lt "${QZEROS_MAX_REQUEUES:-100}" ]; then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
