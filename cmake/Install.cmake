include(CMakePackageConfigHelpers)

if(modules)
  set_target_properties(${modules} PROPERTIES INSTALL_RPATH "$ORIGIN/.." INSTALL_RPATH_USE_LINK_PATH ON)
endif()

# A wheel has the program and its library inside the Python package.
if(SKBUILD)
  set_target_properties(qzeros PROPERTIES INSTALL_RPATH "$ORIGIN")
  set_target_properties(qzeros qzeros_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  set_property(TARGET qzeros_library PROPERTY VERSION)
  set_property(TARGET qzeros_library PROPERTY SOVERSION)
  install(TARGETS qzeros qzeros_library DESTINATION qzeros/engine)
  install(TARGETS ${modules} DESTINATION qzeros/engine/${module_folder})
  return()
endif()

set(QZEROS_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package goes, under the prefix")
set(cmake_dir ${CMAKE_INSTALL_LIBDIR}/cmake/qzeros)

# Everything is found by relative paths, so an installed tree can be moved.
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(qzeros PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
set_target_properties(qzeros qzeros_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS qzeros)
if(modules)
  install(TARGETS ${modules} DESTINATION ${CMAKE_INSTALL_LIBDIR}/${module_folder})
endif()
install(TARGETS qzeros_library EXPORT qzeros INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/qzeros ${PROJECT_BINARY_DIR}/include/qzeros TYPE INCLUDE)

install(EXPORT qzeros NAMESPACE qzeros:: FILE qzeros-targets.cmake DESTINATION ${cmake_dir})
write_basic_package_version_file(qzeros-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/qzeros-config.cmake cmake/FindArb.cmake
  ${PROJECT_BINARY_DIR}/qzeros-config-version.cmake DESTINATION ${cmake_dir})

set(python_path ${PROJECT_SOURCE_DIR}/python)
configure_file(cmake/qzeros-plot.in qzeros-plot @ONLY)
file(RELATIVE_PATH python_path ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX}/${QZEROS_PYTHON_DIR})
configure_file(cmake/qzeros-plot.in installed/qzeros-plot @ONLY)
install(PROGRAMS ${PROJECT_BINARY_DIR}/installed/qzeros-plot TYPE BIN)
install(DIRECTORY python/qzeros DESTINATION ${QZEROS_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)

install(DIRECTORY jobs slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/qzeros USE_SOURCE_PERMISSIONS)
install(FILES examples/soliton.cpp examples/soliton_spectrum.py examples/combustion.c
  DESTINATION ${CMAKE_INSTALL_DATADIR}/qzeros/examples)
foreach(program qzeros qzeros-plot)
  install(FILES completion/qzeros RENAME ${program}
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
install(FILES docs/qzeros.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN qzeros.1 EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The qzeros developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "A batch program for clusters, with MPI, threads and HDF5 output; its C++ library; and Python tools.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Beyond the shared libraries: mpirun, the Python tools, and the headers that ours include.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "openmpi-bin, python3, python3-h5py, python3-numpy, python3-matplotlib, libflint-arb-dev | libflint-dev (>= 3), libflint-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-pandas, slurm-client")
include(CPack)
