# Finds ball arithmetic: FLINT 3, or FLINT 2 with Arb beside it. Defines Arb::Arb.
find_path(Arb_FLINT_INCLUDE_DIR flint/flint.h)
# FLINT 3 has Arb's headers among its own, and those of an older Arb elsewhere must not be mixed in.
if(EXISTS "${Arb_FLINT_INCLUDE_DIR}/flint/acb.h")
  set(Arb_INCLUDE_DIR ${Arb_FLINT_INCLUDE_DIR})
else()
  find_path(Arb_INCLUDE_DIR acb.h HINTS ${Arb_FLINT_INCLUDE_DIR})
endif()
# FLINT's headers include these two, which on a cluster are modules with prefixes of their own.
find_path(Arb_GMP_INCLUDE_DIR gmp.h HINTS ${Arb_FLINT_INCLUDE_DIR})
find_path(Arb_MPFR_INCLUDE_DIR mpfr.h HINTS ${Arb_FLINT_INCLUDE_DIR})
set(_arb_includes Arb_INCLUDE_DIR Arb_FLINT_INCLUDE_DIR Arb_GMP_INCLUDE_DIR Arb_MPFR_INCLUDE_DIR)
find_library(Arb_FLINT_LIBRARY flint)
find_library(Arb_GMP_LIBRARY gmp)
set(_arb_libraries Arb_FLINT_LIBRARY Arb_GMP_LIBRARY)
if(NOT EXISTS "${Arb_FLINT_INCLUDE_DIR}/flint/acb.h")
  find_library(Arb_LIBRARY NAMES flint-arb arb)
  list(PREPEND _arb_libraries Arb_LIBRARY)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Arb
  REQUIRED_VARS ${_arb_libraries} ${_arb_includes})

if(Arb_FOUND AND NOT TARGET Arb::Arb)
  add_library(Arb::Arb INTERFACE IMPORTED)
  foreach(_arb_include IN LISTS _arb_includes)
    target_include_directories(Arb::Arb INTERFACE ${${_arb_include}})
  endforeach()
  foreach(_arb_library IN LISTS _arb_libraries)
    target_link_libraries(Arb::Arb INTERFACE ${${_arb_library}})
  endforeach()
endif()
