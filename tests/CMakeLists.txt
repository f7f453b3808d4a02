find_package(doctest REQUIRED)

add_library(isocycle_test_support STATIC)
isocycle_sources(isocycle_test_support support)
target_link_libraries(isocycle_test_support PUBLIC doctest::doctest fmt::fmt)

# One doctest program from the sources under a folder. It runs in the project's root.
function(isocycle_unit_tests folder)
  string(MAKE_C_IDENTIFIER "test_${folder}" name)
  add_executable(${name})
  isocycle_sources(${name} ${folder})
  target_link_libraries(${name} PRIVATE isocycle_test_support ${ARGN})
  add_test(NAME ${folder} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

# Each folder of tests registers itself.
file(GLOB_RECURSE suites CONFIGURE_DEPENDS suite.cmake)
foreach(suite IN LISTS suites)
  include(${suite})
endforeach()
