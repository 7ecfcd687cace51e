figure_sources += files(
  'oc-table-limit.c',
)
