model_sources = files(
  'oc-error.c',
  'oc-number.c',
)

model_uses = [math_dep, gio_dep, json_dep, gsl_dep]
model_dep = declare_dependency(
  link_with: static_library(
    'model',
    model_sources,
    model_resources[0],
    include_directories: source_root,
    dependencies: model_uses,
  ),
  include_directories: source_root,
  dependencies: model_uses,
)
