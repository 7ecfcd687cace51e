eval_sources += files(
  'oc-compile-policy.c',
  'oc-machine-code.c',
  'oc-routine.c',
)
