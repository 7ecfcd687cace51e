eval_sources += files(
  'oc-machine-code.c',
  'oc-routine.c',
)
