# All that is needed to build, run and test qzeros without root. scripts/run.sh and scripts/test.sh
# make this environment by themselves.
name: qzeros
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake >=3.22
  - make
  - pkg-config
  - openmpi
  - hdf5
  - zlib
  - libiconv
  - libflint >=3
  - gmp
  - mpfr
  - libhwy
  - fmt
  - spdlog >=1.15  # Older ones do not compile with the fmt that they allow.
  - cli11
  - tomlplusplus
  - nlohmann_json
  - cereal
  - xxhash
  - python >=3.9
  - pybind11
  - numpy
  - h5py
  - matplotlib-base
  # For pip install.
  - pip
  - scikit-build-core
  # For scripts/wheel.sh.
  - auditwheel
  - patchelf
  - wheel
  # For the tests.
  - catch2
  - pytest
  - pandas
  - mpmath
  - scipy
  - mpi4py
  - nbclient
  - nbformat
  - ipykernel
