c_tests += {
  'attractor': files('test-attractor.c'),
}
