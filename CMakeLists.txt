cmake_minimum_required(VERSION 3.25)

file(STRINGS include/wattpace/version.hpp version REGEX " version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
# The hottest loops are vectorised by hand, so -O3 would mostly lengthen the build.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize -DNDEBUG" CACHE STRING "Flags of the release build")
project(wattpace VERSION ${version} LANGUAGES C CXX DESCRIPTION "Chooses the order and the speed of jobs")

option(WATTPACE_TESTS "Build the tests" OFF)
option(WATTPACE_PYTHON "Build the Python module" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# A unity build includes source files, so GCC takes their private classes for ones in a header.
add_compile_options(-Wall -Wextra $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
add_compile_options(-fno-math-errno -fno-semantic-interposition)

include(cmake/folders.cmake)
include(cmake/notices.cmake)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)

# Compiled once, for the command, the tests, the Python module and the shared library that is installed.
add_library(wattpace STATIC)
add_library(wattpace::wattpace ALIAS wattpace)
target_compile_features(wattpace PUBLIC cxx_std_20)
target_include_directories(wattpace PUBLIC include PRIVATE src ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(wattpace PRIVATE Threads::Threads fmt::fmt hwy::hwy PkgConfig::Clp)
# base/instruction_sets.hpp does not choose these.
target_compile_definitions(wattpace PRIVATE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)")
include(cmake/io.cmake)
include(cmake/assets.cmake)

# A folder includes only from those before it.
set(WATTPACE_FOLDERS base model check paper bound search exact solve io report)
foreach(folder IN LISTS WATTPACE_FOLDERS)
  wattpace_add_folder(wattpace src/${folder})
endforeach()

find_package(CLI11 REQUIRED)
add_executable(command)
wattpace_add_folder(command cli)
set_target_properties(command PROPERTIES OUTPUT_NAME wattpace)
target_include_directories(command PRIVATE src)
target_link_libraries(command PRIVATE wattpace fmt::fmt CLI11::CLI11)
# Nothing in cli/ is hot, and CLI11 is slow to optimise.
target_compile_options(command PRIVATE -Og)

if(WATTPACE_PYTHON)
  add_subdirectory(python)
endif()
if(NOT SKBUILD)
  include(cmake/install.cmake)
endif()
if(WATTPACE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
