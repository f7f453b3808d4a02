find_path(SIMAVR_INCLUDE_DIR simavr/sim_avr.h REQUIRED)
find_library(SIMAVR_LIBRARY simavr REQUIRED)
isocycle_unit_tests(peers isocycle_analyzer ${SIMAVR_LIBRARY})
target_include_directories(test_peers SYSTEM PRIVATE ${SIMAVR_INCLUDE_DIR})
