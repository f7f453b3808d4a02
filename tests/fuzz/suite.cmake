add_executable(test_fuzz fuzz/replay_test.cpp fuzz/machine_code.cpp fuzz/targets.cpp)
isocycle_compiler_settings(test_fuzz)
target_link_libraries(test_fuzz PRIVATE isocycle_test_support isocycle_cli)
add_test(NAME fuzz COMMAND test_fuzz WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# The `fuzz` preset sets this, with the compiler and the instrumentation that it needs.
option(ISOCYCLE_FUZZER "Build tests/fuzzer, with clang's libFuzzer" OFF)
if(ISOCYCLE_FUZZER)
  add_executable(fuzzer fuzz/libfuzzer.cpp fuzz/machine_code.cpp fuzz/targets.cpp support/files.cpp)
  isocycle_compiler_settings(fuzzer)
  target_link_libraries(fuzzer PRIVATE isocycle_cli)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
