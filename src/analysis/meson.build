analysis_sources = files(
  'oc-ending.c',
  'oc-outcome.c',
)

analysis_dep = declare_dependency(
  link_with: static_library('analysis', analysis_sources, dependencies: eval_dep),
  dependencies: eval_dep,
)
