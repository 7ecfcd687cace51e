c_tests += {
  'model-defaults': files('test-model-defaults.c'),
  'points': files('test-points.c'),
  'sensitivity': files('test-sensitivity.c'),
}
