c_tests += {
  'xppaut': files('test-xppaut.c'),
}
