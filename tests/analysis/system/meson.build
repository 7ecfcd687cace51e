c_tests += {
  'linear': files('test-linear.c'),
  'newton': files('test-newton.c'),
}
