app_sources += files(
  'oc-follower.c',
  'oc-session.c',
  'oc-settings.c',
  'oc-workspace.c',
)
