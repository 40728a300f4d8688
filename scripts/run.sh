#!/bin/bash
# Installs what is missing, builds, and runs a job under mpirun: the paper's, unless one is given.
#
#   scripts/run.sh [JOB.toml and other arguments of qzeros run]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/packages.sh
. "$root/scripts/packages.sh"

set_up "${build_packages[@]}" "${plot_packages[@]}"
cmake -S "$root" -B "$root/build" -DQZEROS_EXAMPLES=ON >&2
cmake --build "$root/build" --parallel "$(build_jobs)" --target qzeros soliton >&2

if [ $# -eq 0 ]; then set -- "$root/jobs/paper.toml" --output "$root/build/paper.h5" --force; fi
launcher=()
if ! command -v mpirun >/dev/null; then
  echo "There is no mpirun here, so the job runs as one process." >&2
elif mpirun --version 2>&1 | grep -q 'Open MPI'; then
  launcher=(mpirun -n 2 --bind-to none --oversubscribe)
  # In a container, the user who has just installed the packages is root.
  if [ "$(id -u)" -eq 0 ]; then launcher+=(--allow-run-as-root); fi
else
  launcher=(mpirun -n 2)
fi
exec "${launcher[@]}" "$root/build/qzeros" run "$@"
