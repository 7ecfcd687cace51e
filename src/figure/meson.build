figure_sources = files(
  'oc-command-line.c',
  'oc-frame.c',
  'oc-label.c',
  'oc-latex.c',
  'oc-plot-options.c',
  'oc-scene.c',
  'oc-table.c',
  'oc-theme.c',
)

# A file for each kind of panel: document -> analyses -> scene.
view_sources = files(
)

figure_uses = [
  analysis_dep,
  dependency('pangocairo'),
  dependency('cairo-svg'),
  dependency('cairo-pdf'),
  dependency('libpng'),
  cc.find_library('gif'),
]
figure_dep = declare_dependency(
  link_with: static_library(
    'figure',
    figure_sources,
    view_sources,
    figure_resources[0],
    dependencies: figure_uses,
  ),
  dependencies: figure_uses,
)
