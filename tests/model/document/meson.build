c_tests += {
  'document': files('test-document.c'),
  'model-swap': files('test-model-swap.c'),
}
