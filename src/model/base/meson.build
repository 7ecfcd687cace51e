model_sources += files(
  'oc-error.c',
  'oc-file.c',
  'oc-json-source.c',
  'oc-json.c',
  'oc-names.c',
  'oc-number.c',
  'oc-options.c',
  'oc-text.c',
)
