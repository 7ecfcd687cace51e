# These drive the real program through the accessibility bus and xdotool, each on its own display.
python = find_program('/usr/bin/python3', 'python3')

window_tests = [
  'control',
  'chosen',
  'editing',
  'everyone',
  'explore',
  'export',
  'figures',
  'forcing',
  'gallery',
  'keeping',
  'kinds',
  'noise',
  'pages',
  'reading',
  'room',
  'roots',
  'theory',
]

newer_gtk = shared_module('newer-gtk', 'newer-gtk.c', dependencies: dependency('gtk4'))
window_env = {
  'ORBITSCOPE': app.full_path(),
  'ORBITSCOPE_CLI': cli.full_path(),
  'NEWER_GTK': newer_gtk.full_path(),
}

foreach name : window_tests
  test(
    'window-' + name,
    python,
    args: ['-B', files('test_' + name + '.py')],
    suite: 'window',
    env: window_env,
    depends: [app, cli, algebra_program, manual, newer_gtk],
    timeout: 900,
  )
endforeach
