isocycle_unit_tests(cli/lsp isocycle_cli)
isocycle_python_tests(cli/lsp)
