c_tests += {
  'contour': files('test-contour.c'),
  'manifolds': files('test-manifolds.c'),
}
