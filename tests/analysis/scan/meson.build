c_tests += {
  'basins': files('test-basins.c'),
  'chart': files('test-chart.c'),
  'sweep': files('test-sweep.c'),
}
