app_sources += files(
  'oc-session-widget.c',
  'oc-session.c',
  'oc-workspace.c',
)
