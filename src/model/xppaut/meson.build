model_sources += files(
  'oc-ode-formula.c',
  'oc-ode-lines.c',
  'oc-ode-options.c',
  'oc-ode-reader.c',
)
