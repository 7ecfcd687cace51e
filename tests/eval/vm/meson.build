c_tests += {
  'power': files('test-power.c'),
  'taylor': files('test-taylor.c'),
}
