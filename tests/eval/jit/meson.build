c_tests += {
  'compiler': files('test-compiler.c'),
}
