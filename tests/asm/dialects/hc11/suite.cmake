isocycle_python_tests(asm/dialects/hc11)
