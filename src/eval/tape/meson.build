eval_sources += files(
  'oc-tape.c',
)
