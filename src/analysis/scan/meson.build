analysis_sources += files(
  'oc-basins.c',
  'oc-chart.c',
  'oc-progressive-grid.c',
  'oc-sweep-flow.c',
  'oc-sweep-map.c',
  'oc-sweep-others.c',
  'oc-sweep-tracks.c',
  'oc-sweep.c',
)
