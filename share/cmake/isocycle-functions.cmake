# What find_package(isocycle) and FetchContent give a firmware project. docs/builds.md has examples.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

# isocycle_add_firmware(<name> SOURCES <file>... [OUTPUT <image>] [CPU hc11|pic18|avr] [DEVICE <chip>]
#                       [INCLUDE_DIRECTORIES <folder>...] [DEFINITIONS <name>[=<value>]...]
#                       [TIMING <file>...] [OPTIONS <option>...])
# Adds a target that assembles and proves. The image is <name>.hex in the build folder, or <name>.s19 with
# CPU hc11; the target's property ISOCYCLE_IMAGE holds its path.
function(isocycle_add_firmware name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "OUTPUT;CPU;DEVICE"
                        "SOURCES;INCLUDE_DIRECTORIES;DEFINITIONS;TIMING;OPTIONS")
  if(NOT arg_SOURCES)
    message(FATAL_ERROR "isocycle_add_firmware(${name}) needs SOURCES")
  endif()
  if(arg_OUTPUT)
    cmake_path(ABSOLUTE_PATH arg_OUTPUT BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" OUTPUT_VARIABLE image)
  elseif(arg_CPU STREQUAL "hc11")
    set(image "${CMAKE_CURRENT_BINARY_DIR}/${name}.s19")
  else()
    set(image "${CMAKE_CURRENT_BINARY_DIR}/${name}.hex")
  endif()

  _isocycle_options(options)
  _isocycle_paths(sources "" ${arg_SOURCES})
  # The glob makes the build notice a timing file that appears beside a source later.
  list(TRANSFORM sources REPLACE "\\.[^./]*$" ".timing" OUTPUT_VARIABLE patterns)
  file(GLOB timing_files CONFIGURE_DEPENDS ${patterns})
  cmake_path(GET image PARENT_PATH folder)
  add_custom_command(
    OUTPUT "${image}"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
    COMMAND isocycle::isocycle build ${sources} ${options} -o "${image}" --depfile "${image}.d"
    DEPENDS isocycle::isocycle ${sources} ${timing_files}
    DEPFILE "${image}.d"
    COMMENT "Assembling and proving ${name}"
    VERBATIM)
  add_custom_target(${name} ALL DEPENDS "${image}")
  set_target_properties(${name} PROPERTIES ISOCYCLE_IMAGE "${image}")
endfunction()

# isocycle_check_timing(<executable> [TIMING <file>...] [DEVICE <chip>] [OPTIONS <option>...])
# Adds the target <executable>_timing, which proves the linked ELF file as part of every build.
function(isocycle_check_timing executable)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "DEVICE" "TIMING;OPTIONS")
  _isocycle_options(options)
  set(stamp "${CMAKE_CURRENT_BINARY_DIR}/${executable}.proved")
  add_custom_command(
    OUTPUT "${stamp}"
    COMMAND isocycle::isocycle check "$<TARGET_FILE:${executable}>" -Werror=no-contracts ${options}
            --stamp "${stamp}" --depfile "${stamp}.d"
    DEPENDS isocycle::isocycle ${executable}
    DEPFILE "${stamp}.d"
    COMMENT "Proving the timing of ${executable}"
    VERBATIM)
  add_custom_target(${executable}_timing ALL DEPENDS "${stamp}")
endfunction()

# Each path from the source folder, behind a prefix.
function(_isocycle_paths result prefix)
  set(words "")
  foreach(path IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" NORMALIZE)
    list(APPEND words "${prefix}${path}")
  endforeach()
  set(${result} ${words} PARENT_SCOPE)
endfunction()

# The command-line options for the caller's parsed arguments.
function(_isocycle_options result)
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "isocycle: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  _isocycle_paths(includes "--include=" ${arg_INCLUDE_DIRECTORIES})
  _isocycle_paths(timing "--timing=" ${arg_TIMING})
  list(TRANSFORM arg_DEFINITIONS PREPEND "--define=")
  list(TRANSFORM arg_CPU PREPEND "--target=")
  list(TRANSFORM arg_DEVICE PREPEND "--device=")
  set(${result} ${arg_CPU} ${arg_DEVICE} ${includes} ${arg_DEFINITIONS} ${timing} ${arg_OPTIONS} PARENT_SCOPE)
endfunction()

cmake_policy(POP)
