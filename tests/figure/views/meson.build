c_tests += {
  'gallery': files('test-gallery.c'),
  'panels': files('test-panels.c'),
  'views': files('test-views.c'),
}
