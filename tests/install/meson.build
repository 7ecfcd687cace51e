test(
  'install',
  find_program('/usr/bin/python3', 'python3'),
  args: files('test_install.py'),
  suite: 'install',
  is_parallel: false,
  timeout: 1800,
)
