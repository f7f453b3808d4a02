include("${CMAKE_CURRENT_LIST_DIR}/isocycle-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/isocycle-functions.cmake")
