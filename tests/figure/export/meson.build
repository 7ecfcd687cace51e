c_tests += {
  'export': files('test-export.c'),
}
