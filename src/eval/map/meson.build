eval_sources += files(
  'oc-map-batch.c',
  'oc-tangents.c',
)

kernel_sources += files(
  'oc-lane-statistics-kernel.c',
  'oc-tangent-step-kernel.c',
)
