c_tests += {
  'answers': files('test-answers.c'),
  'words': files('test-words.c'),
}
