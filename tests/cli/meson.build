c_tests += {
  'cycles-command': files('test-cycles-command.c'),
  'orbit-commands': files('test-orbit-commands.c'),
  'papers': files('test-papers.c'),
  'redraw': files('test-redraw.c'),
  'steady-commands': files('test-steady-commands.c'),
  'table-limits': files('test-table-limits.c'),
  'usage': files('test-usage.c'),
}
