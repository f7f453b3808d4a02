add_library(isocycle_cli STATIC)
isocycle_sources(isocycle_cli . EXCEPT main.cpp)
target_link_libraries(isocycle_cli PUBLIC isocycle_analyzer)

add_executable(isocycle main.cpp)
isocycle_compiler_settings(isocycle)
target_link_libraries(isocycle PRIVATE isocycle_cli)
set_target_properties(isocycle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_executable(isocycle::isocycle ALIAS isocycle)

if(ISOCYCLE_LINKS_STATICALLY)
  target_link_options(isocycle PRIVATE -static LINKER:--gc-sections)
endif()
