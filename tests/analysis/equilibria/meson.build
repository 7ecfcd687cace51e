c_tests += {
  'points': files('test-points.c'),
  'sensitivity': files('test-sensitivity.c'),
}
