# Finds ball arithmetic: FLINT 3, or FLINT 2 with Arb beside it. Defines Arb::Arb.
find_path(Arb_FLINT_INCLUDE_DIR flint/flint.h)
find_path(Arb_INCLUDE_DIR NAMES flint/acb.h acb.h HINTS ${Arb_FLINT_INCLUDE_DIR})
find_library(Arb_FLINT_LIBRARY flint)
find_library(Arb_GMP_LIBRARY gmp)
set(_arb_libraries Arb_FLINT_LIBRARY Arb_GMP_LIBRARY)
if(NOT EXISTS "${Arb_FLINT_INCLUDE_DIR}/flint/acb.h")
  find_library(Arb_LIBRARY NAMES flint-arb arb)
  list(PREPEND _arb_libraries Arb_LIBRARY)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Arb
  REQUIRED_VARS ${_arb_libraries} Arb_INCLUDE_DIR Arb_FLINT_INCLUDE_DIR)

if(Arb_FOUND AND NOT TARGET Arb::Arb)
  add_library(Arb::Arb INTERFACE IMPORTED)
  target_include_directories(Arb::Arb INTERFACE ${Arb_INCLUDE_DIR} ${Arb_FLINT_INCLUDE_DIR})
  foreach(_arb_library IN LISTS _arb_libraries)
    target_link_libraries(Arb::Arb INTERFACE ${${_arb_library}})
  endforeach()
endif()
