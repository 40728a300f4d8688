cmake_minimum_required(VERSION 3.22)
project(qzeros VERSION 1.3.0 LANGUAGES C CXX
  DESCRIPTION "Zeros of the sharp q-zeta function, and of any analytic function")

option(QZEROS_TESTS "Build the tests, if Catch2 is there" ${PROJECT_IS_TOP_LEVEL})
option(QZEROS_BENCH "Build the benchmarks, if Google Benchmark is there" ${PROJECT_IS_TOP_LEVEL})
option(QZEROS_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(QZEROS_INSTALL "Make install and package rules" ${PROJECT_IS_TOP_LEVEL})
set(QZEROS_MPI ON CACHE STRING "Let the ranks of a launcher share a job: ON, OFF, or AUTO for where MPI is")
option(QZEROS_PYTHON "Build the Python module, if pybind11 and Python's headers are there" ${PROJECT_IS_TOP_LEVEL})
option(QZEROS_UNITY "Compile each folder as one file, which reads the headers far less often" ON)
option(QZEROS_WERROR "Treat warnings as errors" OFF)
option(QZEROS_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(Dependencies)
include(Unity)

# Contraction is off so that a result has the same bits wherever a compiler might have fused.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>  # False alarms in std::string with GCC 12.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>  # It takes a united source for a header.
  $<$<BOOL:${QZEROS_WERROR}>:-Werror>
  $<$<CONFIG:>:-O2>)  # A parent project with no build type still gets a usable speed.
if(QZEROS_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

configure_file(cmake/version.hpp.in include/qzeros/version.hpp)
foreach(part store run cli mpi binding)
  file(GLOB_RECURSE ${part}_sources CONFIGURE_DEPENDS src/${part}/*.cpp)
endforeach()
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
list(REMOVE_ITEM core_sources ${store_sources} ${run_sources} ${cli_sources} ${mpi_sources} ${binding_sources})

# What is loaded only on demand lies in this folder beside the library.
set(module_folder qzeros-${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
set(modules "")
set(mpi_library "")
if(QZEROS_MPI AND MPI_FOUND)
  set(mpi_library ${module_folder}/libqzeros_mpi.so)
  add_library(qzeros_mpi MODULE ${mpi_sources})
  target_include_directories(qzeros_mpi PRIVATE src include)
  target_link_libraries(qzeros_mpi PRIVATE MPI::MPI_CXX)
  list(APPEND modules qzeros_mpi)
endif()
set_property(DIRECTORY APPEND PROPERTY COMPILE_DEFINITIONS QZEROS_MPI_LIBRARY="${mpi_library}")

# A typed job in, tables in memory out. It sees neither MPI nor HDF5.
add_library(qzeros_core OBJECT ${core_sources})
# Highway includes these files once for each instruction set.
set_source_files_properties(src/zeta/saddle/kernel.cpp src/soliton/transfer.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
qzeros_unite(qzeros_core src)
set_target_properties(qzeros_core PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(qzeros_core PUBLIC -fno-semantic-interposition)
target_include_directories(qzeros_core PUBLIC src include ${PROJECT_BINARY_DIR}/include)
target_link_libraries(qzeros_core PUBLIC Arb::Arb OpenMP::OpenMP_CXX spdlog::spdlog fmt::fmt hwy::hwy
  tomlplusplus::tomlplusplus cereal::cereal PkgConfig::xxhash Iconv::Iconv ${CMAKE_DL_LIBS})

# The core with the files round it. Shared, so that a user's project needs none of the private
# dependencies.
add_library(qzeros_library SHARED ${store_sources} ${run_sources})
add_library(qzeros::qzeros ALIAS qzeros_library)
qzeros_unite(qzeros_library src)
# Structs grow between releases, so each has its own soname: a program is compiled again, or keeps
# the library that it was built with.
set_target_properties(qzeros_library PROPERTIES OUTPUT_NAME qzeros EXPORT_NAME qzeros
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(qzeros_library PUBLIC cxx_std_20)
target_link_options(qzeros_library PRIVATE LINKER:-Bsymbolic-functions)
target_include_directories(qzeros_library
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
target_link_libraries(qzeros_library PUBLIC Arb::Arb PRIVATE qzeros_core HDF5::HDF5 ZLIB::ZLIB)
if(TARGET qzeros_mpi)
  add_dependencies(qzeros_library qzeros_mpi)
endif()

add_executable(qzeros ${cli_sources})
target_include_directories(qzeros PRIVATE src)
qzeros_unite(qzeros src)
# Its time goes to the library, and CLI11 takes twice as long to compile with more.
target_compile_options(qzeros PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(qzeros PRIVATE qzeros::qzeros CLI11::CLI11 nlohmann_json::nlohmann_json
  fmt::fmt)

if(QZEROS_PYTHON)
  include(PythonModule)
endif()
if(modules)
  set_target_properties(${modules} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${module_folder})
endif()

if(QZEROS_EXAMPLES)
  add_subdirectory(examples)
endif()
if(QZEROS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(QZEROS_BENCH)
  add_subdirectory(bench)
endif()
if(QZEROS_INSTALL)
  include(Install)
endif()
