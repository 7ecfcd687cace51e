app_sources += files(
  'oc-chore.c',
  'oc-feed.c',
  'oc-picture.c',
  'oc-run.c',
  'oc-trace.c',
)
