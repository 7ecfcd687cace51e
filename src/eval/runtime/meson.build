eval_sources += files(
  'oc-backend.c',
  'oc-engine.c',
  'oc-job.c',
)
