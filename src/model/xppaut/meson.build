model_sources += files(
  'oc-ode-arrays.c',
  'oc-ode-evaluation.c',
  'oc-ode-formula.c',
  'oc-ode-lines.c',
  'oc-ode-options.c',
  'oc-ode-reader.c',
)
