if(ISOCYCLE_INSTALL)
  isocycle_python_tests(share ISOCYCLE_BUILD=${PROJECT_BINARY_DIR})
  set_tests_properties(share/test_install PROPERTIES LABELS release-only)
endif()
