c_tests += {
  'decoding': files('test-decoding.c'),
  'file': files('test-file.c'),
  'number': files('test-number.c'),
}
