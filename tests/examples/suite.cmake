isocycle_python_tests(examples)
# It proves the examples some seventy times.
set_tests_properties(examples/test_every_example PROPERTIES LABELS release-only)
