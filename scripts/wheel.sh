#!/bin/bash
# Makes a wheel that carries its own libraries and needs no MPI, in build-wheel/. It serves the
# Python that makes it, on systems whose C and C++ libraries are no older than those of the build.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

set_up "${build_packages[@]}" "${plot_packages[@]}" python3-venv patchelf
work=$PWD/build-wheel
python3 -m venv --system-site-packages "$work/tools"
"$work/tools/bin/pip" install --quiet scikit-build-core pybind11 'auditwheel>=5'
rm -rf "$work/bare"
CMAKE_BUILD_PARALLEL_LEVEL=$(build_jobs) "$work/tools/bin/pip" wheel . --no-deps --no-build-isolation \
  --wheel-dir "$work/bare" --config-settings cmake.define.QZEROS_MPI=OFF --config-settings build-dir="$work/build"
"$work/tools/bin/python" -m auditwheel repair --wheel-dir "$work" "$work"/bare/*.whl
ls "$work"/*.whl
