#!/bin/bash
# All static checks; a warning is an error.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh
install_packages "${build_packages[@]}" "${test_packages[@]}" "${lint_packages[@]}"

files() { git ls-files -z --cached --others --exclude-standard "$@"; }

files '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
files '*.sh' '*.sbatch' .ci/run completion | xargs -0 shellcheck --external-sources
# From fmt 11 on, fmt/core.h lacks fmt::format, and only fmt/ranges.h has fmt::join.
wrong=$(git grep --untracked -l '<fmt/core.h>' -- '*pp' || true
  git grep --untracked -lz 'fmt::join' -- '*pp' | xargs -0 grep -L '<fmt/ranges.h>' || true)
if [ -n "$wrong" ]; then
  echo "Include fmt/format.h, and for fmt::join also fmt/ranges.h, in: $wrong" >&2
  exit 1
fi
files '*.py' | xargs -0 /usr/bin/python3 -m flake8
files 'python/*.py' 'bench/*.py' 'scripts/*.py' 'examples/*.py' | xargs -0 /usr/bin/python3 -m mypy
/usr/bin/python3 scripts/layers.py

# tidy UNITY [options and files of run-clang-tidy]
tidy() {
  cmake -S . -B build-lint -DQZEROS_WERROR=ON -DQZEROS_UNITY="$1" >/dev/null
  run-clang-tidy -p build-lint -quiet -j "$(build_jobs)" -extra-arg=-Wno-unknown-warning-option \
    "${@:2}" 2> >(grep -v 'warnings\? generated\.$' >&2)
}
# Most of clang-tidy's time goes to library headers, so it reads many files as one.
tidy ON -checks=-bugprone-suspicious-include
# This check sees only a file that is compiled by itself.
mapfile -t with_using < <(files '*.cpp' | xargs -0 grep -lE '^ *using [[:alnum:]_:]+;')
tidy OFF -checks='-*,misc-unused-using-decls' "${with_using[@]}"
echo "All static checks passed."
