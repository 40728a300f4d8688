#!/bin/bash
# The unit tests, with the fuzzing of the readers, under AddressSanitizer and UBSan.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

cmake -S . -B build-sanitize -DQZEROS_SANITIZE=ON -DQZEROS_BENCH=OFF -DQZEROS_EXAMPLES=OFF \
  -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=16 \
  -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG="-Og -g1 -D_GLIBCXX_ASSERTIONS"
cmake --build build-sanitize --parallel "$(build_jobs)" --target unit_tests
ctest --test-dir build-sanitize --output-on-failure --no-tests=error --parallel 2 --label-regex unit
