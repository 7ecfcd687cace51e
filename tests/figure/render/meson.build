c_tests += {
  'drawing': files('test-drawing.c'),
  'ticks': files('test-ticks.c'),
}
