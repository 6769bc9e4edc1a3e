cmake_minimum_required(VERSION 3.25)
project(wattpace VERSION 0.1.0 LANGUAGES C CXX DESCRIPTION "Chooses the order and the speed of jobs")

option(WATTPACE_TESTS "Build the tests" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-Wall -Wextra -fno-math-errno -fno-semantic-interposition)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)

add_library(wattpace)
add_library(wattpace::wattpace ALIAS wattpace)
target_compile_features(wattpace PUBLIC cxx_std_20)
target_include_directories(wattpace PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(wattpace PRIVATE Threads::Threads fmt::fmt hwy::hwy PkgConfig::Clp)
include(cmake/io.cmake OPTIONAL)

set(WATTPACE_FOLDERS model lp rounding search bound exact solve io report)
foreach(folder IN LISTS WATTPACE_FOLDERS)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
  target_sources(wattpace PRIVATE ${sources})
endforeach()

if(WATTPACE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
