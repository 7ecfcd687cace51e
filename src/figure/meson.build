figure_sources = files(
  'oc-animation.c',
  'oc-canvas.c',
  'oc-clutter.c',
  'oc-command-line.c',
  'oc-draw-axes.c',
  'oc-draw-cells.c',
  'oc-draw-guides.c',
  'oc-draw-header.c',
  'oc-draw-lines.c',
  'oc-draw-markers.c',
  'oc-draw-space.c',
  'oc-draw.c',
  'oc-export-options.c',
  'oc-export.c',
  'oc-figure.c',
  'oc-frame.c',
  'oc-gif.c',
  'oc-label.c',
  'oc-latex.c',
  'oc-layout.c',
  'oc-lettering.c',
  'oc-math-box.c',
  'oc-math-layout.c',
  'oc-open.c',
  'oc-path.c',
  'oc-plot-options.c',
  'oc-png.c',
  'oc-scene.c',
  'oc-stencil.c',
  'oc-svg.c',
  'oc-table.c',
  'oc-theme.c',
  'oc-ticks.c',
  'oc-typeset.c',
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
