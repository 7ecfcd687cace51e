#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* When tapes are compiled to machine code. No result depends on it. */
typedef enum
{
  OC_COMPILE_NEVER,
  OC_COMPILE_BACKGROUND, /* once a tape has been busy for a while; nothing waits for it */
  OC_COMPILE_ALWAYS,     /* before a tape is first run: for tests and benchmarks */
} OcCompilePolicy;

/* At first what ORBITSCOPE_COMPILE names ("never" or "always"), or else in the background. A change
 * holds for evaluators, lanes and batches that are made after it. */
OcCompilePolicy oc_compile_policy_get (void);
void oc_compile_policy_set (OcCompilePolicy policy);

G_END_DECLS
