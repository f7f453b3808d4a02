add_library(isocycle_targets STATIC)
isocycle_sources(isocycle_targets .)
target_link_libraries(isocycle_targets PUBLIC fmt::fmt)
