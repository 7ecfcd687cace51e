model_sources += files(
  'oc-functions.c',
  'oc-graph-derive.c',
  'oc-graph.c',
)
