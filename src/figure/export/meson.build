figure_sources += files(
  'oc-animation.c',
  'oc-command-line.c',
  'oc-export-options.c',
  'oc-export.c',
  'oc-figure.c',
  'oc-gif.c',
  'oc-open.c',
  'oc-overwrite.c',
  'oc-panel-flags.c',
  'oc-svg.c',
)
