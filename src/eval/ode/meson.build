eval_sources += files(
  'oc-flow-probe.c',
  'oc-flow-rules.c',
  'oc-forcing.c',
  'oc-integrator-dense.c',
  'oc-integrator-saltation.c',
  'oc-integrator-stiffness.c',
  'oc-integrator-switches.c',
  'oc-integrator-tangents.c',
  'oc-integrator.c',
  'oc-stepper.c',
)
