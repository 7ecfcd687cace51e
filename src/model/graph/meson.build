model_sources += files(
  'oc-functions.c',
  'oc-graph-derive.c',
  'oc-graph-evaluate.c',
  'oc-graph-operations.c',
  'oc-graph.c',
)
