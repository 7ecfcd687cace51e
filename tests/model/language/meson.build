c_tests += {
  'language': files('test-language.c'),
  'reading': files('test-reading.c'),
}
