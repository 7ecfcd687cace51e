c_tests += {
  'file': files('test-file.c'),
  'number': files('test-number.c'),
}
