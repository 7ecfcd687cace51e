#pragma once

/* The one way to evaluate a graph, in any kind of number: doubles, values with error bounds, sets
 * of variables, nodes of another graph. A new kind is a type and the two functions below. */

#include "model/graph/oc-graph.h"

G_BEGIN_DECLS

typedef struct
{
  gsize size; /* of one number, in bytes */

  /* Each sets the number at @out. Those of @in that the operation does not take repeat the first,
   * and equal subexpressions have the same address, so that x·x can be told from x·y. A kind that
   * can fail, or be cancelled, notes that in its @context. */
  void (*leaf) (gpointer context, const OcNode *node, gpointer out);
  void (*operation) (gpointer context, const OcNode *node, const gconstpointer in[3], gpointer out);
} OcNumberKind;

/* Works out the nodes that @wanted flags, or all if it is NULL; it must flag their operands too, as
 * oc_graph_mark_needed() does. @numbers has a place for each node of the graph. The caller prepares
 * and clears them, so numbers may own memory, and keep it from one walk to the next.
 *
 * It is inline so that, with a constant @kind, the kind's functions are too. */
static inline __attribute__ ((always_inline)) void
oc_graph_walk (const OcGraph *self, const guint8 *wanted, const OcNumberKind *kind,
               gpointer context, gpointer numbers)
{
  guint size = oc_graph_get_size (self);
  char *places = numbers;

  for (OcNodeId id = 0; id < size; id++)
    if (wanted == NULL || wanted[id])
      {
        const OcNode *node = oc_graph_get_node (self, id);
        guint arity = oc_op_get_arity (node->op);
        gconstpointer in[3];

        for (guint k = 0; k < 3; k++)
          in[k] = places + node->operands[k < arity ? k : 0] * kind->size;
        if (arity == 0)
          kind->leaf (context, node, places + id * kind->size);
        else
          kind->operation (context, node, in, places + id * kind->size);
      }
}

G_END_DECLS
