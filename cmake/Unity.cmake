# Most of a compiler's time goes to headers that every file includes. So the sources under each
# folder of ROOT are compiled as one file, and a change compiles only its own folder again. The
# folders of job/ are large, and count by themselves.
function(qzeros_unite target root)
  if(NOT QZEROS_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(path ${source} ABSOLUTE)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR}/${root} ${path})
    if(path MATCHES "^(job/[a-z]+|[a-z]+)/")
      string(REPLACE / _ group ${CMAKE_MATCH_1})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
