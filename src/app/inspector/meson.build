app_sources += files(
  'oc-bifurcation-list.c',
  'oc-inspector.c',
  'oc-point-list.c',
  'oc-reasons.c',
  'oc-sensitivities.c',
)
