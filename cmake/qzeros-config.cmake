# Defines qzeros::qzeros.
include(CMakeFindDependencyMacro)
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
find_dependency(Arb)
list(POP_BACK CMAKE_MODULE_PATH)
include("${CMAKE_CURRENT_LIST_DIR}/qzeros-targets.cmake")
