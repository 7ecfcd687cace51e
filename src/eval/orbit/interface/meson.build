eval_sources += files(
  'oc-batch.c',
  'oc-exponents.c',
  'oc-orbit.c',
  'oc-state.c',
)
