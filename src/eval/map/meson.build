eval_sources += files(
  'oc-map-batch.c',
  'oc-map-orbit.c',
  'oc-tangents.c',
)

kernel_sources += files(
  'oc-tangent-step-kernel.c',
)
