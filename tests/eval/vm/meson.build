c_tests += {
  'functions': files('test-functions.c'),
  'power': files('test-power.c'),
  'taylor': files('test-taylor.c'),
}
