# fmt and elfutils as the targets isocycle_fmt and isocycle_elf, in a form that can also be linked statically.
include(CheckCXXSourceCompiles)

find_package(fmt REQUIRED)
if(fmt_VERSION MATCHES "^9\\.")
  # Distributions ship only a shared libfmt, but its headers hold all of its code.
  file(CONFIGURE OUTPUT fmt.cpp CONTENT [[
#include <fmt/format-inl.h>
namespace fmt::detail {
template dragonbox::decimal_fp<float> dragonbox::to_decimal(float) noexcept;
template dragonbox::decimal_fp<double> dragonbox::to_decimal(double) noexcept;
template thousands_sep_result<char> thousands_sep_impl<char>(locale_ref);
template char decimal_point_impl<char>(locale_ref);
}
]])
  add_library(isocycle_fmt STATIC ${PROJECT_BINARY_DIR}/fmt.cpp)
  target_compile_features(isocycle_fmt PUBLIC cxx_std_20)
  target_compile_definitions(isocycle_fmt PUBLIC $<TARGET_PROPERTY:fmt::fmt,INTERFACE_COMPILE_DEFINITIONS>)
  target_include_directories(isocycle_fmt SYSTEM PUBLIC
                             $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
else()
  add_library(isocycle_fmt INTERFACE)
  target_link_libraries(isocycle_fmt INTERFACE fmt::fmt-header-only)
endif()

find_path(LIBDW_INCLUDE_DIR elfutils/libdw.h REQUIRED)
find_library(LIBDW_LIBRARY dw REQUIRED)
find_library(LIBELF_LIBRARY elf REQUIRED)
add_library(isocycle_elf INTERFACE)
target_include_directories(isocycle_elf SYSTEM INTERFACE ${LIBDW_INCLUDE_DIR})

set(ISOCYCLE_LINKS_STATICALLY FALSE)
if(ISOCYCLE_STATIC)
  set(archives dw elf z)
  find_library(LIBZSTD_ARCHIVE libzstd.a) # newer releases of libelf need it
  if(LIBZSTD_ARCHIVE)
    list(APPEND archives zstd)
  endif()
  set(CMAKE_REQUIRED_LINK_OPTIONS -static)
  set(CMAKE_REQUIRED_LIBRARIES ${archives} cadical)
  check_cxx_source_compiles([[
    #include <elfutils/libdw.h>
    int main() { return new Dwarf*(dwarf_begin(0, DWARF_C_READ)) == nullptr; }
  ]] ISOCYCLE_HAS_STATIC_LIBRARIES)
  unset(CMAKE_REQUIRED_LINK_OPTIONS)
  unset(CMAKE_REQUIRED_LIBRARIES)
  set(ISOCYCLE_LINKS_STATICALLY ${ISOCYCLE_HAS_STATIC_LIBRARIES})
endif()

if(ISOCYCLE_LINKS_STATICALLY)
  target_link_libraries(isocycle_elf INTERFACE ${archives})
else()
  target_link_libraries(isocycle_elf INTERFACE ${LIBDW_LIBRARY} ${LIBELF_LIBRARY})
endif()
