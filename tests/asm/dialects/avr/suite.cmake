isocycle_python_tests(asm/dialects/avr)
