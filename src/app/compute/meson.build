app_sources += files(
  'oc-picture.c',
  'oc-task.c',
  'oc-trace.c',
  'oc-view-job.c',
  'oc-view-scheduler.c',
)
