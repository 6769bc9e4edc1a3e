find_package(GTest REQUIRED)

add_library(test_support STATIC)
wattpace_add_folder(test_support support)
target_include_directories(test_support PUBLIC . ../src)
target_link_libraries(test_support PUBLIC wattpace fmt::fmt GTest::gmock GTest::gtest_main)
target_compile_definitions(test_support PUBLIC WATTPACE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Test code is slow to optimise and quick to run.
set_target_properties(test_support PROPERTIES INTERFACE_COMPILE_OPTIONS -O0)

foreach(folder IN LISTS WATTPACE_FOLDERS)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(${folder}_tests)
    wattpace_add_folder(${folder}_tests ${folder})
    target_link_libraries(${folder}_tests PRIVATE test_support)
    add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1)
  endif()
endforeach()

# These read the export back with Clp.
target_link_libraries(paper_tests PRIVATE PkgConfig::Clp)
