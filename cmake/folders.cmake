# Adds a folder's sources to a target. In a unity build they are one file, named after the folder.
function(wattpace_add_folder target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  cmake_path(GET folder FILENAME group)
  foreach(source IN LISTS sources)
    # Highway compiles such a file once for each instruction set, by including it again, so it must stand alone.
    file(STRINGS ${source} includes_itself REGEX "foreach_target\\.h")
    if(NOT includes_itself)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
