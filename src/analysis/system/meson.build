analysis_sources += files(
  'oc-face.c',
  'oc-limit.c',
  'oc-linear.c',
  'oc-newton-loop.c',
  'oc-newton.c',
  'oc-region.c',
  'oc-root-multiplicity.c',
  'oc-rounding.c',
  'oc-stability.c',
  'oc-switching-signature.c',
  'oc-system-model.c',
  'oc-system.c',
)
