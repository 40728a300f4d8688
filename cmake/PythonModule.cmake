# The Python module serves one version of Python. So it is built for each that is likely to import
# it: the one that is named, or else the one on the PATH and the system's.
find_program(python_on_path python3 NO_CACHE)
if(Python_EXECUTABLE)
  set(pythons ${Python_EXECUTABLE})
elseif(DEFINED ENV{CONDA_PREFIX})
  set(pythons ${python_on_path})
else()
  set(pythons /usr/bin/python3 ${python_on_path})
endif()

set(python_targets "")
foreach(python IN LISTS pythons)
  execute_process(COMMAND ${python} -c [[
import importlib.util, os, sysconfig
own = importlib.util.find_spec("pybind11")
print(sysconfig.get_config_var("EXT_SUFFIX"), sysconfig.get_path("include"),
      os.path.join(os.path.dirname(own.origin), "include") if own else "none", sep=";", end="")]]
    OUTPUT_VARIABLE facts RESULT_VARIABLE failed ERROR_QUIET)
  if(failed)
    continue()
  endif()
  list(POP_FRONT facts suffix headers own_pybind11)
  string(MAKE_C_IDENTIFIER qzeros_python${suffix} target)
  find_path(${target}_pybind11 pybind11/pybind11.h HINTS ${own_pybind11})
  if(TARGET ${target} OR NOT EXISTS ${headers}/Python.h OR NOT ${target}_pybind11)
    continue()
  endif()
  add_library(${target} MODULE ${binding_sources})
  qzeros_unite(${target} src)
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME _engine SUFFIX ${suffix}
    CXX_VISIBILITY_PRESET hidden)
  target_include_directories(${target} PRIVATE src)
  target_include_directories(${target} SYSTEM PRIVATE ${headers} ${${target}_pybind11})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)  # Its time goes to the library.
  target_link_libraries(${target} PRIVATE qzeros::qzeros fmt::fmt)
  list(APPEND python_targets ${target})
endforeach()

if(python_targets)
  list(APPEND modules ${python_targets})
  add_dependencies(qzeros ${python_targets})
else()
  set(severity WARNING)
  if(SKBUILD)
    set(severity FATAL_ERROR)
  endif()
  message(${severity} "Python will read results, but find no zeros: its module needs pybind11 and "
    "Python's headers (Debian: pybind11-dev, python3-dev)")
endif()
