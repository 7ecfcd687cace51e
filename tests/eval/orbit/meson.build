c_tests += {
  'orbit-contract': files('test-orbit-contract.c'),
  'state': files('test-state.c'),
}
