#!/bin/bash
# All static checks; a warning is an error. Needs a configured build/ for the compiler's flags.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh
install_packages "${lint_packages[@]}"

files() { git ls-files -z --cached --others --exclude-standard "$@"; }

files '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
files '*.sh' '*.sbatch' .ci/run | xargs -0 shellcheck --external-sources
files '*.py' | xargs -0 /usr/bin/python3 -m flake8
files 'python/*.py' 'bench/*.py' | xargs -0 /usr/bin/python3 -m mypy
files '*.cpp' | xargs -0 -n 1 -P "$(build_jobs)" clang-tidy -p build --quiet \
  --extra-arg=-Wno-unknown-warning-option 2> >(grep -v 'warnings\? generated\.$' >&2)
echo "All static checks passed."
