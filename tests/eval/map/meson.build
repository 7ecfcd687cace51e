c_tests += {
  'map-batch': files('test-map-batch.c'),
}
