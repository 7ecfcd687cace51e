eval_sources = files(
  'oc-backend.c',
  'oc-compile-policy.c',
  'oc-engine.c',
  'oc-evaluator.c',
  'oc-flow-batch-dense.c',
  'oc-flow-batch-run.c',
  'oc-flow-batch-stiffness.c',
  'oc-flow-batch.c',
  'oc-flow-probe.c',
  'oc-flow-rules.c',
  'oc-forcing.c',
  'oc-integrator-dense.c',
  'oc-integrator-saltation.c',
  'oc-integrator-stiffness.c',
  'oc-integrator-switches.c',
  'oc-integrator-tangents.c',
  'oc-integrator.c',
  'oc-interpreter.c',
  'oc-job.c',
  'oc-lanes.c',
  'oc-machine-code.c',
  'oc-map-batch.c',
  'oc-problem.c',
  'oc-program.c',
  'oc-routine.c',
  'oc-runner.c',
  'oc-stepper.c',
  'oc-tangents.c',
  'oc-tape.c',
  'oc-taylor.c',
)

# Built once for each instruction set: see oc-backend.h.
kernel_sources = files(
  'kernels/oc-flow-step.c',
  'kernels/oc-flow-stiff-step.c',
  'kernels/oc-row-check.c',
  'kernels/oc-row-interpreter.c',
  'kernels/oc-tally.c',
  'kernels/oc-tangent-step.c',
)

backends = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  backends += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx512dq', '-mfma']}
endif

eval_uses = [model_dep, gsl_dep, sleef_dep, dependency('gmodule-no-export-2.0')]
kernels = []
foreach name, flags : backends
  kernels += static_library(
    'kernels-' + name,
    kernel_sources,
    c_args: flags + ['-DOC_KERNEL_SUFFIX=' + name],
    dependencies: eval_uses,
    override_options: ['optimization=3'],
  )
endforeach

# The way from the installed programs to orbitscope-compiler.
libexec_from_bin = ''
foreach part : get_option('bindir').split('/')
  libexec_from_bin = libexec_from_bin / '..'
endforeach

eval_dep = declare_dependency(
  link_with: static_library(
    'eval',
    eval_sources,
    c_args: '-DOC_LIBEXEC_FROM_BIN="@0@"'.format(libexec_from_bin / get_option('libexecdir')),
    dependencies: eval_uses,
    link_whole: kernels,
  ),
  dependencies: eval_uses,
)
