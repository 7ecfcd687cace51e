c_tests += {
  'tape': files('test-tape.c'),
}
