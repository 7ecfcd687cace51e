#pragma once

#include "model/graph/oc-graph.h"

G_BEGIN_DECLS

/* A function that formulas may call without defining it. */
typedef struct
{
  const char *name;
  guint arity;
  OcOp op; /* where one operation does it */
  OcNodeId (*build) (OcGraph *graph, OcOp op, const OcNodeId *arguments); /* or NULL */
} OcFunction;

const OcFunction *oc_function_find (const char *name);

/* The function of which @name may be a misspelling, or NULL. */
const OcFunction *oc_function_find_near (const char *name);

OcNodeId oc_function_apply (const OcFunction *self, OcGraph *graph, const OcNodeId *arguments);

G_END_DECLS
