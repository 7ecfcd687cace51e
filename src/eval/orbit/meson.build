eval_sources += files(
  'oc-engines.c',
  'oc-serial-batch.c',
)

kernel_sources += files('oc-lane-statistics-kernel.c')
