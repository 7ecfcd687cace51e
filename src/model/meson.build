model_sources = files(
  'oc-arguments.c',
  'oc-document-reader.c',
  'oc-document-writer.c',
  'oc-document.c',
  'oc-error.c',
  'oc-file.c',
  'oc-graph-derive.c',
  'oc-graph.c',
  'oc-json-source.c',
  'oc-json.c',
  'oc-number.c',
  'oc-options.c',
  'oc-setup.c',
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
