cli_sources = files(
  'main.c',
  'oc-commands.c',
)

cli = executable('orbitscope-cli', cli_sources, dependencies: figure_dep, install: true)
