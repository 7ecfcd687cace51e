c_tests += {
  'section': files('test-section.c'),
  'trajectory': files('test-trajectory.c'),
}
