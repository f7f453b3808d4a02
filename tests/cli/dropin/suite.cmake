isocycle_python_tests(cli/dropin)
