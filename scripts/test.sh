#!/bin/bash
# Installs what is missing, builds, and runs all tests.
#
#   scripts/test.sh [options of cmake]
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

set_up "${build_packages[@]}" "${plot_packages[@]}" "${test_packages[@]}"
cmake -S . -B build "$@"
cmake --build build --parallel "$(build_jobs)"
ctest --test-dir build --output-on-failure --no-tests=error --parallel 2
