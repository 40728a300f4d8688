#!/bin/bash
# Builds and runs the main job with other compilers and libraries, and the vector kernel on emulated
# ARM processors. It needs Debian 12 on x86-64, and about ten minutes.
#
#   scripts/portability.sh [clang] [mpich] [parallel-hdf5] [arm] [libc++]      by default, all
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
. scripts/packages.sh
install_packages "${build_packages[@]}" "${plot_packages[@]}" "${test_packages[@]}" \
  "${portability_packages[@]}"
work=$PWD/build-portability

# check_build NAME LAUNCHER LIBRARY [options of cmake]: LIBRARY shows that the options took effect.
check_build() {
  cmake -S . -B "$work/$1" -DQZEROS_TESTS=OFF -DQZEROS_BENCH=OFF  "${@:4}" >/dev/null
  cmake --build "$work/$1" --parallel "$(build_jobs)" --target qzeros >/dev/null
  QZEROS_BUILD=$work/$1 QZEROS_LAUNCHER=$2 QZEROS_LIBRARY=$3 PYTHONPATH=tests/e2e \
    /usr/bin/python3 -B -m pytest -q -rs -p no:cacheprovider tests/portability
}

# The libraries for ARM are unpacked here, so the system's own packages stay as they are.
fetch_arm_libraries() {
  local apt=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "APT::Sandbox::User=$(id -un)"
    -o "Dir::State::Lists=$1/lists" -o Dir::State::status=/dev/null -o "Dir::Cache=$1/cache")
  mkdir -p "$1/lists/partial" "$1/cache"
  apt-get "${apt[@]}" update
  (cd "$1" && apt-get "${apt[@]}" download libhwy1 libflint-arb2 libflint17 libgmp10 libgmp-dev \
    libmpfr6 libntl44 libgf2x3)
  for package in "$1"/*.deb; do dpkg-deb --extract "$package" "$1/unpacked"; done
  mv "$1/unpacked" "$1/root"
}

check_arm() {
  local arm=$work/arm
  if [ ! -d "$arm/root" ]; then fetch_arm_libraries "$arm"; fi
  local libraries=$arm/root/usr/lib/aarch64-linux-gnu
  aarch64-linux-gnu-g++ -std=c++20 -O2 -Wall -Wextra -Werror -Wno-restrict -ffp-contract=off -fopenmp \
    -DFMT_HEADER_ONLY -Isrc -Iinclude -isystem "$arm/root/usr/include/aarch64-linux-gnu" \
    -idirafter /usr/include tests/portability/kernel_check.cpp src/zeta/{saddle,series}/*.cpp \
    src/zeta/{sharp_zeta,names/classical}.cpp \
    src/function/*.cpp src/base/{decimal,errors}.cpp \
    "$libraries"/lib{hwy.so.1,flint-arb.so.2,flint.so.17,gmp.so.10} \
    -Wl,--disable-new-dtags,-rpath,"$libraries" -o "$arm/kernel_check"
  local processor
  for processor in NEON=cortex-a72 SVE=a64fx SVE=max,sve256=on SVE=max,sve128=on; do
    qemu-aarch64 -L /usr/aarch64-linux-gnu -cpu "${processor#*=}" "$arm/kernel_check" tests/data \
      "${processor%%=*}"
  done
}

# Each file by itself, against headers that bring in fewer others than GCC's do.
check_includes() {
  local openmp hdf5 mpi
  cmake -S . -B "$work/includes" >/dev/null
  openmp=$(dpkg --listfiles libomp-14-dev | grep '/omp.h$')
  cp "$openmp" "$work/includes/include/"
  read -ra hdf5 < <(pkg-config --cflags hdf5)
  read -ra mpi < <(pkg-config --cflags ompi-c)
  git ls-files -z '*.cpp' | xargs -0 -n 4 -P "$(build_jobs)" clang++-19 -std=c++20 -stdlib=libc++ \
    -fexperimental-library -fsyntax-only -w -DOMPI_SKIP_MPICXX \
    -DQZEROS_TEST_DATA='""' -Isrc -Iinclude -Itests -I"$work/includes/include" "${hdf5[@]}" "${mpi[@]}"
}

if [ $# -eq 0 ]; then set -- clang mpich parallel-hdf5 arm libc++; fi
for system in "$@"; do
  echo "== $system"
  case $system in
    clang)
      check_build clang mpirun.openmpi libomp. -DQZEROS_WERROR=ON \
        -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_C_COMPILER=clang
      ;;
    mpich)
      check_build mpich mpirun.mpich libmpich -DMPI_CXX_COMPILER=mpicxx.mpich
      ;;
    parallel-hdf5)
      check_build parallel-hdf5 mpirun.openmpi libhdf5_openmpi \
        -DHDF5_C_COMPILER_EXECUTABLE=/usr/bin/h5pcc.openmpi
      ;;
    arm) check_arm ;;
    libc++) check_includes ;;
    *)
      echo "unknown system '$system'; they are clang, mpich, parallel-hdf5, arm and libc++" >&2
      exit 2
      ;;
  esac
done
echo "All passed: $*"
