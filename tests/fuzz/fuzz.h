#pragma once

#include "model/language/oc-model.h"

G_BEGIN_DECLS

/* Each target defines it. libFuzzer calls it, and so does mutate.c. */
int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

/* Aborts unless the bytes are refused with a place, or give a sound model that can be printed and
 * read again. */
void fuzz_check_model (const guint8 *data, size_t size, OcLanguage language);

G_END_DECLS
