#!/bin/bash
# Makes a wheel that carries its own libraries and needs no MPI, in build-wheel/. It serves the
# Python that makes it, on systems whose C library is no older than that of the build.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh

set_up "${build_packages[@]}" "${plot_packages[@]}" python3-venv patchelf
work=$PWD/build-wheel
python3 -m venv --system-site-packages "$work/tools"
"$work/tools/bin/pip" install --quiet scikit-build-core pybind11 wheel 'auditwheel>=6.3'
rm -rf "$work/bare" "$work"/*.whl
CMAKE_BUILD_PARALLEL_LEVEL=$(build_jobs) "$work/tools/bin/pip" wheel . --no-deps --no-build-isolation \
  --wheel-dir "$work/bare" --config-settings cmake.define.QZEROS_MPI=OFF --config-settings build-dir="$work/build"

# auditwheel would leave out the C++ library, which on many clusters is older than the compiler's.
# So it gets copies of all libraries, in which that one has another name.
"$work/tools/bin/python" -m wheel unpack --dest "$work/bare" "$work"/bare/*.whl
engine=$(echo "$work"/bare/*/qzeros/engine)
copies=$work/bare/libraries
mkdir "$copies"
ldd "$engine/qzeros" | awk '$2 == "=>" && $1 !~ /^lib(qzeros|c|m|dl|rt|pthread|resolv|gcc_s|z)\.so/ { print $3 }' |
  xargs cp --dereference --target-directory "$copies"
mv "$copies"/libstdc++.so.6 "$copies"/libcxx-gnu.so.6
patchelf --set-soname libcxx-gnu.so.6 "$copies"/libcxx-gnu.so.6
for file in "$copies"/* "$engine"/qzeros "$engine"/*.so "$engine"/*/*.so; do
  patchelf --replace-needed libstdc++.so.6 libcxx-gnu.so.6 "$file"
  patchelf --set-rpath "\$ORIGIN:\$ORIGIN/..:$copies" "$file"
done
"$work/tools/bin/python" -m wheel pack --dest-dir "$work/bare" "$engine/../.."
# conda-forge's start-up files name instructions that they do not need.
"$work/tools/bin/python" -m auditwheel repair --disable-isa-ext-check --wheel-dir "$work" "$work"/bare/*.whl
# Its tag still asks for the C++ library that it now carries, and pip would refuse it for that.
"$work/tools/bin/python" -m wheel tags --remove --platform-tag "linux_$(uname -m)" "$work"/*.whl
