c_tests += {
  'gallery': files('test-gallery.c'),
  'panels': files('test-panels.c'),
  'paper-tables': files('test-paper-tables.c'),
  'views': files('test-views.c'),
}
