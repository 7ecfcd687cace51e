c_tests += {
  'limit-cycle': files('test-limit-cycle.c'),
}
