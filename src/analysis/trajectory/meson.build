analysis_sources += files(
  'oc-outcome.c',
  'oc-run-length.c',
  'oc-run-segments.c',
  'oc-section.c',
  'oc-trajectory.c',
  'oc-twins.c',
)
