find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS)
wattpace_add_folder(_core core)
target_include_directories(_core PRIVATE ../src)
target_link_libraries(_core PRIVATE wattpace)

# The package can be imported from the build folder, with PYTHONPATH=build/release/python.
set(package ${CMAKE_CURRENT_BINARY_DIR}/wattpace)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS wattpace/*.*)
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS _core DESTINATION wattpace)
  install(TARGETS command DESTINATION ${SKBUILD_SCRIPTS_DIR})
  set(notices ${SKBUILD_METADATA_DIR}/licenses/third-party)
  wattpace_install_notices(${notices})
  # nanobind is compiled in, and so is the hash table that it carries, whose notice heads its header.
  file(GLOB licence ${nanobind_DIR}/../../nanobind-*.dist-info/licenses/LICENSE)
  install(FILES ${licence} DESTINATION ${notices} RENAME nanobind.txt)
  file(READ ${nanobind_DIR}/../ext/robin_map/include/tsl/robin_map.h header)
  string(REGEX MATCH "^[^#]+" notice "${header}")
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/robin-map.txt "${notice}")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/robin-map.txt DESTINATION ${notices})
endif()
