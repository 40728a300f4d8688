#!/bin/bash
# Checks the work tree against a release: its programs still build and pass, its files still open,
# merge and resume, its jobs give the same zeros, and its tests of Python pass with today's package.
# It needs the git history, and some minutes.
#
#   scripts/compatibility.sh [COMMIT...]      by default, every release
#
# These tests of a release are known to differ, if they are run as they were.
# Of all:
#   - "what is not meromorphic is said": find_zeros now searches a Formula on both sides of its cut.
#   - The soliton example converges at the sixth order, and not at the second.
#   - "the derivative of every built-in" cannot call sharpl, which has five arguments.
#   - The completion of the subcommands offers double too.
# Of c34a599 and a4b5641:
#   - Unit tests that include headers from src/ do not build, and "doubles agree with balls" reads
#     a private struct. One case of saddle_test.cpp has no saddle-point value, and now says so.
#   - The completion of --d offers --disc and --derivative too.
#   - test_more_zeros_and_certificates counts one task fewer: neighbours are certified together.
#   - Two tests of test_prove.py stop a job after a fixed time, and need larger jobs.
#   - test_many_zeros_are_a_density_and_a_window_has_marks needs density=True.
#   - The pole of polylog(z,1), which was reported as unresolved, is found.
# Of cf26b05:
#   - Unit tests that include headers from src/ are left out; value_search_test.cpp does not build.
#   - The angles of --start linear are now the paper's, and crowded strips have fewer "other" zeros.
#   - A command that prints four numbers without --derivative is refused.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh
install_packages "${build_packages[@]}" "${plot_packages[@]}" "${test_packages[@]}"

releases=(c34a599 a4b5641 cf26b05)
if [ $# -gt 0 ]; then releases=("$@"); fi
work=$PWD/build-compatibility

cmake -S . -B build >/dev/null
cmake --build build --parallel "$(build_jobs)" --target qzeros
rm -rf "$work/prefix"
cmake --install build --prefix "$work/prefix" >/dev/null

for release in "${releases[@]}"; do
  old=$work/$release
  if [ ! -d "$old/source" ]; then
    mkdir -p "$old/source"
    git archive "$release" | tar -x -C "$old/source"
  fi
  cmake -S "$old/source" -B "$old/build" -DQZEROS_TESTS=OFF -DQZEROS_BENCH=OFF \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=16 >/dev/null
  cmake --build "$old/build" --parallel "$(build_jobs)" --target qzeros

  cmake -S tests/released -B "$old/programs" -DRELEASE="$old/source" \
    -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
  cmake --build "$old/programs" --parallel "$(build_jobs)"
  ctest --test-dir "$old/programs" --output-on-failure --no-tests=error --parallel 2

  QZEROS_RELEASED=$old/build/qzeros QZEROS_RELEASED_SOURCE=$old/source PYTHONPATH=tests/e2e \
    /usr/bin/python3 -B -m pytest -q -rP -p no:cacheprovider tests/released
done
echo "Compatible with: ${releases[*]}"
