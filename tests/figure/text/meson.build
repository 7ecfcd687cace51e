c_tests += {
  'label': files('test-label.c'),
  'table': files('test-table.c'),
  'typeset': files('test-typeset.c'),
}
