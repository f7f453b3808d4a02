isocycle_python_tests(asm/dialects/pic18)
