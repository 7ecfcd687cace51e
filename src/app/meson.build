app_sources = files(
  'oc-application.c',
  'oc-axis-chooser.c',
  'oc-bifurcation-list.c',
  'oc-card.c',
  'oc-control.c',
  'oc-equations.c',
  'oc-feed.c',
  'oc-figure-page.c',
  'oc-follower.c',
  'oc-inspector.c',
  'oc-marks.c',
  'oc-number-entry.c',
  'oc-pages.c',
  'oc-picture.c',
  'oc-plot-input.c',
  'oc-plot-options.c',
  'oc-plot-paint.c',
  'oc-plot.c',
  'oc-point-list.c',
  'oc-range-editor.c',
  'oc-reasons.c',
  'oc-run.c',
  'oc-sensitivities.c',
  'oc-session.c',
  'oc-settings.c',
  'oc-sidebar.c',
  'oc-slider.c',
  'oc-trace.c',
  'oc-widgets.c',
  'oc-window-actions.c',
  'oc-window.c',
  'oc-words.c',
  'oc-workspace.c',
)

app_uses = [
  figure_dep,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
  dependency('gtksourceview-5'),
]
app_dep = declare_dependency(
  link_whole: static_library('app', app_sources, ui_resources[0], dependencies: app_uses),
  dependencies: app_uses,
)

app = executable('orbitscope', 'main.c', dependencies: app_dep, install: true)
