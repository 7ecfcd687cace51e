analysis_sources += files(
  'oc-catalogue.c',
  'oc-centres.c',
  'oc-continuum.c',
  'oc-points.c',
  'oc-search.c',
  'oc-sensitivity.c',
  'oc-sheet.c',
)
