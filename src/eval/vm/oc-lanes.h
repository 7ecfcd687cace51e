#pragma once

#include "eval/vm/oc-program.h"

G_BEGIN_DECLS

#define OC_LANES 64

/* Lanes are evaluated in whole groups of this many: the widest vector. */
#define OC_LANE_GROUP 8

static inline guint
oc_lanes_round_up (guint n_lanes)
{
  return (n_lanes + OC_LANE_GROUP - 1) / OC_LANE_GROUP * OC_LANE_GROUP;
}

/* How many lanes to run so as to take in these @lanes, of which there are some. */
static inline guint
oc_lanes_cover (guint64 lanes)
{
  return oc_lanes_round_up (OC_LANES - __builtin_clzll (lanes));
}

/* One number for each lane. */
typedef struct
{
  _Alignas(64) double lane[OC_LANES];
} OcRow;

/* Zeroed and aligned; free with g_aligned_free(). */
static inline OcRow *
oc_rows_new (gsize count)
{
  return g_aligned_alloc0 (MAX (count, 1), sizeof (OcRow), _Alignof(OcRow));
}

/* Evaluates a program on every lane at once. One for each thread. Lanes never affect each other. */
typedef struct _OcLanes OcLanes;

/* Every lane begins with @parameters. */
OcLanes *oc_lanes_new (OcProgram *program, const double *parameters);
void oc_lanes_free (OcLanes *self);

void oc_lanes_set_parameter (OcLanes *self, guint lane, guint parameter, double value);

/* On the first @n_lanes, a multiple of OC_LANE_GROUP. There is a row for each variable, or for each
 * entry of the row-major Jacobian. The outputs must not overlap @state. @time may be NULL for a
 * model that does not use it. Entries of the Jacobian that are always 0 are not written: take its
 * rows from oc_rows_new(). */
void oc_lanes_rhs (OcLanes *self, guint n_lanes, const OcRow *time, const OcRow *state,
                   OcRow *out_f);
void oc_lanes_jacobian (OcLanes *self, guint n_lanes, const OcRow *time, const OcRow *state,
                        OcRow *out_f, OcRow *out_jacobian);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcLanes, oc_lanes_free)

G_END_DECLS
