analysis_sources = files(
  'oc-contour.c',
  'oc-critical-curves.c',
  'oc-ending.c',
  'oc-limit-cycle.c',
  'oc-manifolds-preimages.c',
  'oc-manifolds.c',
  'oc-nullclines.c',
  'oc-outcome.c',
  'oc-poincare-map.c',
  'oc-polylines.c',
  'oc-run-length.c',
  'oc-section.c',
  'oc-strand.c',
  'oc-trajectory.c',
  'oc-twins.c',
)

analysis_dep = declare_dependency(
  link_with: static_library('analysis', analysis_sources, dependencies: eval_dep),
  dependencies: eval_dep,
)
