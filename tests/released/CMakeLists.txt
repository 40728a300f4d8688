# The unit tests and the example of the release in RELEASE, unchanged, against an installed qzeros.
# scripts/compatibility.sh builds this.
cmake_minimum_required(VERSION 3.22)
project(released_programs C CXX)
enable_testing()

find_package(qzeros 1.0 REQUIRED)
foreach(package Catch2 fmt hwy OpenMP)
  find_package(${package} REQUIRED)
endforeach()

file(GLOB_RECURSE sources ${RELEASE}/tests/*_test.cpp)
# Headers under src/ are not promised. That of the built-ins still serves: it gives only their names.
foreach(source IN LISTS sources)
  file(STRINGS ${source} private REGEX "^#include \"(job|solver|zeta|store|run|formula/search)/")
  if(private)
    list(REMOVE_ITEM sources ${source})
  endif()
endforeach()
add_executable(unit_tests ${RELEASE}/tests/main.cpp ${sources})
target_include_directories(unit_tests PRIVATE ${RELEASE}/tests ${RELEASE}/src)
target_compile_definitions(unit_tests PRIVATE QZEROS_TEST_DATA="${RELEASE}/tests/data")
target_link_libraries(unit_tests PRIVATE qzeros::qzeros Catch2::Catch2 fmt::fmt hwy::hwy OpenMP::OpenMP_CXX)
# The first reads the fields of a private struct, and the second expects a formula's cut to end its
# search. The third calls each built-in with at most four arguments. Today's unit tests have all three.
add_test(NAME unit COMMAND unit_tests "~doubles agree with balls*" "~what is not meromorphic*"
  "~the derivative of every built-in*")

add_executable(soliton ${RELEASE}/examples/soliton.cpp)
target_link_libraries(soliton PRIVATE qzeros::qzeros)
add_test(NAME soliton COMMAND soliton 512)
set_tests_properties(soliton PROPERTIES PASS_REGULAR_EXPRESSION ",2\\.(69|70)[0-9]+,")
