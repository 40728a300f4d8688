#!/bin/bash
# The check after a small change: the format, the layers, and the unit tests of some folders. It
# needs the build of scripts/test.sh.
#
#   scripts/quick.sh [FOLDER...]      as in "solver job"; by default, those with uncommitted changes
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

changed=$(git diff --name-only --diff-filter=d HEAD -- '*pp' && git ls-files --others --exclude-standard '*pp')
xargs -r clang-format --dry-run --Werror <<<"$changed"
scripts/layers.py
cmake --build build --parallel "$(build_jobs)" --target qzeros unit_tests
folders=${*:-$(sed -nE 's,^(src|tests|include/qzeros)/([a-z]+)/.*,\2,p' <<<"$changed")}
# The tests of run/ take a job through all layers, so they serve a folder that has none of its own.
ctest --test-dir build --output-on-failure --no-tests=error --parallel 2 \
  --tests-regex "^unit\.($(xargs echo run <<<"$folders" | tr ' ' '|'))$"
