#pragma once

#include "eval/oc-compile-request.h"

#include <libgccjit.h>

G_BEGIN_DECLS

/* Adds to @context an OcCompiledFunc named OC_RUN_SYMBOL and, if the tape suits one, an OcLeapFunc
 * named OC_LEAP_SYMBOL. */
void oc_translate (gcc_jit_context *context, const OcCompileRequest *request);

G_END_DECLS
