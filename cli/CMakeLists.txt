add_executable(isocycle)
isocycle_sources(isocycle .)
target_link_libraries(isocycle PRIVATE isocycle_analyzer)
set_target_properties(isocycle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
