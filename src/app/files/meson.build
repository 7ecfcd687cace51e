app_sources += files(
  'oc-files-keeping.c',
  'oc-files-saving.c',
  'oc-files-watching.c',
  'oc-files.c',
  'oc-opened.c',
  'oc-recent.c',
  'oc-recovery.c',
)
