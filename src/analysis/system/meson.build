analysis_sources += files(
  'oc-face.c',
  'oc-limit.c',
  'oc-linear.c',
  'oc-newton.c',
  'oc-piece.c',
  'oc-profile.c',
  'oc-region.c',
  'oc-rounding.c',
  'oc-stability.c',
  'oc-system-model.c',
  'oc-system.c',
)
