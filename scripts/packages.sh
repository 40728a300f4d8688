# shellcheck shell=bash
# The Debian 12 packages, and how to get them or a conda environment in their place. Other scripts
# source this file.
# shellcheck disable=SC2034  # They use the lists.

build_packages=(g++ cmake make pkg-config libopenmpi-dev openmpi-bin libhdf5-dev libflint-arb-dev
  libflint-dev libhwy-dev libfmt-dev libspdlog-dev libcli11-dev libtomlplusplus-dev
  nlohmann-json3-dev libcereal-dev libxxhash-dev zlib1g-dev)
plot_packages=(python3 python3-dev pybind11-dev python3-h5py python3-numpy python3-matplotlib)
test_packages=(catch2 libbenchmark-dev python3-pytest python3-pandas python3-mpmath python3-scipy
  git dpkg-dev file
  slurm-wlm munge iproute2 time lcalc hdf5-tools mpich bsdutils texlive-latex-base poppler-utils
  python3-mpi4py python3-ipykernel python3-nbclient python3-nbformat)
portability_packages=(clang libomp-14-dev libmpich-dev libhdf5-openmpi-dev g++-aarch64-linux-gnu qemu-user
  clang-19 libc++-19-dev libc++abi-19-dev)
lint_packages=(clang-format clang-tidy libomp-14-dev flake8 mypy shellcheck)

# Installs the packages that are missing. Where that cannot be done, it says which they are and
# goes on: on a cluster they may be there as modules, and CMake tells what is really lacking.
install_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "There is no apt here, so nothing is installed. On Debian this step would ensure: $*" >&2
    return 0
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    all_installed "$package" || missing+=("$package")
  done
  if [ ${#missing[@]} -eq 0 ]; then return 0; fi
  if [ "$(id -u)" -ne 0 ]; then
    as_root=(sudo -n)
    if ! command -v sudo >/dev/null || ! sudo -n true 2>/dev/null; then
      echo "Not root, so these packages stay missing: ${missing[*]}" >&2
      echo "Going on with what is there. To install them: sudo apt-get install ${missing[*]}" >&2
      return 0
    fi
  fi
  echo "Installing: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 || true
  local install=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive
    apt-get install -y -qq --no-install-recommends)
  if "${install[@]}" "${missing[@]}" >&2; then return 0; fi
  # One name that this system does not know makes apt install nothing.
  for package in "${missing[@]}"; do
    "${install[@]}" "$package" >&2 ||
      echo "The package $package could not be installed; going on without it." >&2
  done
}

can_use_apt() {
  command -v dpkg-query >/dev/null && command -v apt-get >/dev/null &&
    { [ "$(id -u)" -eq 0 ] || sudo -n true 2>/dev/null; }
}

all_installed() {
  local package
  for package in "$@"; do
    [ "$(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      return 1
  done
}

conda_tool() {
  local tool
  for tool in micromamba mamba conda; do
    if command -v "$tool" >/dev/null; then
      echo "$tool"
      return 0
    fi
  done
  return 1
}

# Makes the environment of environment.yml in the folder $2 with the program $1, unless it is there,
# and activates it in this shell.
enter_environment() {
  local file hook=(shell.bash hook)
  file=$(dirname "${BASH_SOURCE[0]}")/../environment.yml
  if ! cmp -s "$file" "$2/environment.yml"; then
    echo "Making a conda environment in $2" >&2
    if [ -d "$2/conda-meta" ]; then rm -rf "$2"; fi
    CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$1" env create --quiet --prefix "$2" --file "$file" >&2
    cp "$file" "$2/environment.yml"
  fi
  if ! "$1" "${hook[@]}" >/dev/null 2>&1; then hook=(shell hook --shell bash); fi
  set +u # The scripts that activate the compilers read variables that are not set.
  eval "$("$1" "${hook[@]}")"
  "$1" activate "$2"
  set -u
  export CMAKE_PREFIX_PATH=$2${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
}

# Gets what the build needs: these packages where apt can install them or they are all there, and
# else a conda environment. QZEROS_SETUP=conda or QZEROS_SETUP=system makes the choice.
set_up() {
  local tool root
  root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
  if [ "${QZEROS_SETUP:-}" = system ] ||
    { [ "${QZEROS_SETUP:-}" != conda ] && [ ! -f "$root/build-environment/environment.yml" ] &&
      { can_use_apt || all_installed "${build_packages[@]}"; }; }; then
    install_packages "$@"
    return
  fi
  if tool=$(conda_tool); then
    enter_environment "$tool" "$root/build-environment"
    return
  fi
  echo "Without root and apt, qzeros gets its libraries through conda, mamba or micromamba, but none is here." >&2
  echo "Try 'module load miniforge', or install Miniforge or micromamba in your home folder, and run this again." >&2
  install_packages "$@"
}

# Compilers take up to 1 GB each, and a login node is shared.
build_jobs() {
  local cores
  cores=$(nproc)
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((cores < 8 ? cores : 8))}"
}
