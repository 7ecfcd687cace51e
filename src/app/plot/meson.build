app_sources += files(
  'oc-axis-chooser.c',
  'oc-card.c',
  'oc-control.c',
  'oc-plot-input.c',
  'oc-plot-options.c',
  'oc-plot-paint.c',
  'oc-plot.c',
)
