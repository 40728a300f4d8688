# What cannot run here is listed by CTest as skipped, with the reason.
function(qzeros_skipped_test name reason)
  message(STATUS "The ${name} tests will be skipped: ${reason}")
  add_test(NAME ${name} COMMAND sh -c "echo '${reason}'; exit 77")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

find_package(Catch2 QUIET)
if(Catch2_FOUND)
  set(layers function solver formula zeta soliton job store run)
  list(TRANSFORM layers APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS ${patterns})
  add_executable(unit_tests main.cpp ${unit_sources})
  set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  qzeros_unite(unit_tests tests)
  target_include_directories(unit_tests PRIVATE . ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(unit_tests PRIVATE QZEROS_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  target_compile_options(unit_tests PRIVATE -O0)  # The work is in the library; this builds faster.
  target_link_libraries(unit_tests PRIVATE qzeros::qzeros Catch2::Catch2 fmt::fmt hwy::hwy
    OpenMP::OpenMP_CXX HDF5::HDF5)
  foreach(layer IN LISTS layers)
    add_test(NAME unit.${layer} COMMAND unit_tests [${layer}] --warn NoAssertions)
    set_tests_properties(unit.${layer} PROPERTIES LABELS unit TIMEOUT 900)
  endforeach()
else()
  qzeros_skipped_test(unit "Catch2 was not found")
endif()

add_executable(kernel_check portability/kernel_check.cpp)
target_link_libraries(kernel_check PRIVATE qzeros::qzeros)
add_test(NAME kernel COMMAND kernel_check ${CMAKE_CURRENT_SOURCE_DIR}/data "")

# It links only if the core needs neither MPI nor HDF5.
add_executable(core_alone core_alone.cpp)
target_link_libraries(core_alone PRIVATE qzeros_core)
add_test(NAME core COMMAND core_alone)

if(NOT TARGET qzeros_mpi)
  qzeros_skipped_test(e2e "they need a build with MPI")
  return()
endif()
add_executable(library_user e2e/library_user.cpp)
target_link_libraries(library_user PRIVATE qzeros::qzeros MPI::MPI_CXX HDF5::HDF5)

find_program(python_on_path python3)
foreach(candidate ${python_on_path} /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import pytest, h5py, matplotlib, mpmath, pandas, scipy"
    RESULT_VARIABLE lacking OUTPUT_QUIET ERROR_QUIET)
  if(lacking EQUAL 0)
    set(python ${candidate})
    break()
  endif()
endforeach()
if(NOT python)
  qzeros_skipped_test(e2e "no Python with pytest, h5py, matplotlib, mpmath, pandas and scipy was found")
  return()
endif()

file(GLOB suites CONFIGURE_DEPENDS e2e/test_*.py)
foreach(suite IN LISTS suites)
  get_filename_component(name ${suite} NAME_WE)
  string(REPLACE test_ e2e. name ${name})
  add_test(NAME ${name} COMMAND ${python} -B -m pytest -q -rs -p no:cacheprovider ${suite})
  set_tests_properties(${name} PROPERTIES LABELS e2e TIMEOUT 1500 SKIP_RETURN_CODE 77
    ENVIRONMENT "QZEROS_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
set_tests_properties(e2e.install PROPERTIES COST 1000)  # The longest goes first.
set_tests_properties(e2e.docs PROPERTIES RUN_SERIAL ON)  # It runs the README's build.
