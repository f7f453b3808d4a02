isocycle_unit_tests(asm isocycle_asm)
