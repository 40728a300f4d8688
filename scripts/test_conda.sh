#!/bin/bash
# Builds with the libraries of environment.yml, with warnings as errors, and runs the unit tests and
# those of Python there. Then that build and the one in build/ read each other's files.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

if ! tool=$(conda_tool); then
  echo "Skipped: the build with conda-forge's libraries needs micromamba, mamba or conda." >&2
  exit 0
fi
work=$PWD/build-conda
(
  enter_environment "$tool" "$work/environment"
  cmake -S . -B "$work/build" -DQZEROS_WERROR=ON -DQZEROS_BENCH=OFF
  cmake --build "$work/build" --parallel "$(build_jobs)"
  ctest --test-dir "$work/build" --output-on-failure --no-tests=error --parallel 2 \
    --tests-regex '^(unit\..*|core|kernel|e2e\.(python.*|binding|callables))$'
)

programs=("$PWD/build/qzeros" "$work/build/qzeros")
for i in 0 1; do
  writer=${programs[i]} reader=${programs[1 - i]} file=$work/written-$i.h5
  "$writer" run --a 1e4 --digits 20 --prove --output "$file" --force --quiet >/dev/null
  "$reader" verify "$file"
  diff <("$writer" show "$file" --format csv) <("$reader" show "$file" --format csv)
done
echo "Each build verifies the other's file."
