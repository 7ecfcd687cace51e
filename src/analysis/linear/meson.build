analysis_sources += files(
  'oc-elimination.c',
  'oc-francis.c',
  'oc-linear-eigen.c',
  'oc-linear.c',
)
