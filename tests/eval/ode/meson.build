c_tests += {
  'integrator': files('test-integrator.c'),
}
