isocycle_python_tests(asm/core)
set_tests_properties(asm/core/test_limits PROPERTIES LABELS release-only)
