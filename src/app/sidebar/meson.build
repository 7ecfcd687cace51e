app_sources += files(
  'oc-equations.c',
  'oc-marks.c',
  'oc-presets.c',
  'oc-sidebar.c',
  'oc-slider.c',
)
