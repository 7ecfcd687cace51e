#pragma once

#include "eval/oc-tape.h"

G_BEGIN_DECLS

#define OC_COMPILED_SYMBOL "oc_compiled"

/* What the engine hands to orbitscope-compiler, byte for byte. */
typedef struct
{
  char version[32];     /* OC_VERSION: another release's compiler refuses it */
  guint32 vector_lanes; /* 1 for a point */
  guint32 n_fences;
  OcRange fences[OC_MAX_VARIABLES];
  guint64 n_instructions;
  OcInstruction instructions[];
} OcCompileRequest;

G_END_DECLS
