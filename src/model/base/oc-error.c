#include "model/base/oc-error.h"

/* clang-format off */
G_DEFINE_QUARK (oc-error-quark, oc_error)
