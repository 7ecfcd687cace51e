c_tests += {
  'job': files('test-job.c'),
}
