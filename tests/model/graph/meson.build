c_tests += {
  'graph': files('test-graph.c'),
}
