#pragma once

/* The graph in doubles, with or without bounds on their rounding. */

#include "model/graph/oc-graph.h"

G_BEGIN_DECLS

typedef struct
{
  double time;
  const double *state;
  const double *parameters;
} OcGraphInputs;

typedef struct
{
  double value;
  double error;
  gboolean is_given; /* it is taken as exact, like all that it is made from */
} OcEstimate;

/* Which rounding counts as error. */
typedef enum
{
  OC_ROUNDING_ALL,     /* also that of constants and parameters: the distance from the true model */
  OC_ROUNDING_VARYING, /* only what changes with time or the state: the noise along an orbit */
} OcRounding;

/* The error of storing @value. */
double oc_rounding_of (double value);

/* These fill in the nodes that @wanted flags, as oc_graph_walk() does. */
void oc_graph_evaluate_nodes (const OcGraph *self, const guint8 *wanted, OcGraphInputs inputs,
                              double *out_values);

/* The variables are off by @state_errors. Jumps are exact: their sides are taken as known. An error
 * is NaN where the value is. */
void oc_graph_estimate_nodes (const OcGraph *self, const guint8 *wanted, OcGraphInputs inputs,
                              const double *state_errors, OcRounding rounding,
                              OcEstimate *out_estimates);

G_END_DECLS
