c_tests += {
  'language': files('test-language.c'),
}
