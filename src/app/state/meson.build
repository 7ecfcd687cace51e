app_sources += files(
  'oc-option-controls.c',
  'oc-session-widget.c',
  'oc-session.c',
  'oc-workspace.c',
)
