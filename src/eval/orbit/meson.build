eval_sources += files('oc-engines.c')

kernel_sources += files('oc-lane-statistics-kernel.c')
