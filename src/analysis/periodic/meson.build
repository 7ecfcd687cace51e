analysis_sources += files(
  'oc-limit-cycle.c',
  'oc-poincare-map.c',
)
