app_sources += files(
  'oc-banner.c',
  'oc-dialogs.c',
  'oc-host.c',
  'oc-number-entry.c',
  'oc-range-editor.c',
  'oc-scrollbars.c',
  'oc-spin-row.c',
  'oc-toast.c',
  'oc-widgets.c',
)
