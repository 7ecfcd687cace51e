fs = import('fs')

support_sources = files(
  'support/test-command.c',
  'support/test-flows.c',
  'support/test-model-text.c',
  'support/test-orbits.c',
  'support/test-random-model.c',
  'support/test-steady.c',
  'support/test-support.c',
  'support/test-tapes.c',
  'support/test-viewing.c',
)

model_tests = [
  'base/file',
  'base/number',
  'graph/graph',
  'language/language',
  'xppaut/xppaut',
  'document/document',
  'document/model-swap',
]

eval_tests = [
  'runtime/job',
  'tape/tape',
  'jit/compiler',
  'vm/power',
  'vm/taylor',
  'map/map-batch',
  'ode/integrator',
  'ode-batch/flow-batch',
  'ode-batch/flow-contract',
]

analysis_tests = [
  'system/linear',
  'trajectory/section',
  'trajectory/trajectory',
  'equilibria/points',
  'equilibria/sensitivity',
  'plane/contour',
  'plane/manifolds',
  'periodic/limit-cycle',
  'attractor/attractor',
  'scan/basins',
  'scan/chart',
  'scan/sweep',
  'continuation/branches',
  'continuation/curves',
  'continuation/cycle-branches',
]

figure_tests = [
  'text/label',
  'text/table',
  'text/typeset',
  'render/drawing',
  'render/ticks',
  'views/gallery',
  'views/panels',
  'views/paper-tables',
  'views/views',
  'export/export',
]

cli_tests = [
  'cycles-command',
  'orbit-commands',
  'papers',
  'redraw',
  'steady-commands',
  'usage',
]

test_env = {
  'ASAN_OPTIONS': 'handle_abort=1:handle_sigtrap=1', # so that a fatal warning shows its stack
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_DEBUG': 'fatal-warnings',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'app/leaks.supp',
  'TSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'thread-sanitizer.supp',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  'ORBITSCOPE_CLI': cli.full_path(),
}

sanitizer_glue = static_library(
  'thread-sanitizer',
  'thread-sanitizer.c',
  dependencies: gio_dep,
  build_by_default: false,
)
glue = get_option('b_sanitize') == 'thread' ? sanitizer_glue : []

support = static_library(
  'test-support',
  support_sources,
  include_directories: '.',
  dependencies: figure_dep,
)

# The evaluator and the analyses are tested on every back end; a test skips one that the CPU lacks.
suites = {
  'model': [model_tests, ['']],
  'eval': [eval_tests, backends.keys()],
  'analysis': [analysis_tests, backends.keys()],
  'figure': [figure_tests, ['']],
  'cli': [cli_tests, ['']],
}
foreach suite, members : suites
  foreach path : members[0]
    name = fs.name(path)
    program = executable(
      'test-' + name,
      suite / fs.parent(path) / 'test-' + name + '.c',
      link_with: support,
      link_whole: glue,
      dependencies: figure_dep,
    )
    foreach backend : members[1]
      test(
        backend == '' ? name : name + '-' + backend,
        program,
        suite: suite,
        env: test_env + (backend == '' ? {} : {'ORBITSCOPE_BACKEND': backend}),
        depends: [compiler, suite == 'cli' ? cli : []],
        timeout: 600,
      )
    endforeach
  endforeach
endforeach

subdir('app')
subdir('bench')
subdir('fuzz')
subdir('install')
subdir('window')
