cli_sources = files(
  'main.c',
  'oc-command-bifurcations.c',
  'oc-command-curves.c',
  'oc-command-draw.c',
  'oc-command-figure.c',
  'oc-command-figures.c',
  'oc-command-models.c',
  'oc-command-orbit.c',
  'oc-command-points.c',
  'oc-command-sensitivity.c',
  'oc-command-show.c',
  'oc-commands.c',
  'oc-help.c',
  'oc-invocation.c',
  'oc-option-groups.c',
  'oc-orbit-answers.c',
  'oc-picture.c',
  'oc-progress.c',
  'oc-steady-answers.c',
)

cli = executable('orbitscope-cli', cli_sources, dependencies: figure_dep, install: true)
