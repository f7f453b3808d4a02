# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR})
install(TARGETS isocycle EXPORT isocycle-targets)
install(DIRECTORY share/schemas share/editors/emacs share/editors/neovim DESTINATION ${data}/isocycle)
install(DIRECTORY examples DESTINATION ${data}/isocycle OPTIONAL PATTERN *.run EXCLUDE)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES share/man/isocycle.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES share/completion/isocycle.bash DESTINATION ${data}/bash-completion/completions RENAME isocycle)
install(FILES share/completion/isocycle.zsh DESTINATION ${data}/zsh/site-functions RENAME _isocycle)
install(FILES share/completion/isocycle.fish DESTINATION ${data}/fish/vendor_completions.d)

# The links that stand in for other assemblers get a folder of their own, so that they displace no real one.
set(drop_ins ${CMAKE_INSTALL_LIBEXECDIR}/isocycle)
file(RELATIVE_PATH program ${CMAKE_INSTALL_FULL_LIBEXECDIR}/isocycle ${CMAKE_INSTALL_FULL_BINDIR}/isocycle)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/drop-ins)
foreach(name as11 avra avrasm2 gpasm gplink)
  file(CREATE_LINK ${program} ${PROJECT_BINARY_DIR}/drop-ins/${name} SYMBOLIC)
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/drop-ins/ DESTINATION ${drop_ins})

# A project that cross-compiles for an 8-bit chip must find this package too.
write_basic_package_version_file(isocycle-config-version.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(EXPORT isocycle-targets NAMESPACE isocycle:: DESTINATION ${data}/cmake/isocycle)
install(FILES share/cmake/isocycle-config.cmake share/cmake/isocycle-functions.cmake
              ${PROJECT_BINARY_DIR}/isocycle-config-version.cmake DESTINATION ${data}/cmake/isocycle)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The isocycle project")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Assembles AS11, MPASM and AVRASM sources, and proves their cycle counts.")
  if(NOT ISOCYCLE_LINKS_STATICALLY)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  endif()
  include(CPack)
endif()
