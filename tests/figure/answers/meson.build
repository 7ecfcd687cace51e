c_tests += {
  'answers': files('test-answers.c'),
}
