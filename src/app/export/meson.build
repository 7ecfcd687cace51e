app_sources += files(
  'oc-animation-dialog.c',
  'oc-export-actions.c',
  'oc-export-dialog.c',
  'oc-export-frame.c',
  'oc-exporting.c',
  'oc-option-row.c',
  'oc-panel-list.c',
  'oc-preview.c',
)
