#!/bin/bash
# The unit tests, with the fuzzing of the readers, under AddressSanitizer and UBSan.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

cmake --preset sanitize
cmake --build --preset sanitize --parallel "$(build_jobs)"
ctest --preset sanitize
