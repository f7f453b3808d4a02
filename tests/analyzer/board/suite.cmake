isocycle_python_tests(analyzer/board)
