#pragma once

/* The linear part of a system with delays or Caputo orders. Its step is only the skeleton, which
 * has the same steady states but another stability. */

#include "analysis/characteristic/oc-characteristic.h"
#include "analysis/system/oc-stability.h"

G_BEGIN_DECLS

/* With delays, the stable roots that are usually sought. */
#define OC_STABLE_ROOTS 3

/* At the steady state @state, where the skeleton has @jacobian, which delays do not need.
 * FALSE if a slope has no limit. */
gboolean oc_memory_linearise (OcSystem *system, const double *state, const double *jacobian,
                              OcCharacteristic *out_equation);

/* With delays: the plain flow in which each past value is a further variable, at the parameters of
 * @system, which keeps it. @out_state is its steady state for @state. */
OcSystem *oc_memory_enter_driven (OcSystem *system, const double *state, double *out_state);

/* Gives @stability, which is the skeleton's, its roots and its true type. Returns all the roots
 * that were found, as oc_characteristic_find_roots() does; NULL if there are none to be had. */
GArray *oc_memory_decide (OcSystem *system, const double *state, const double *jacobian,
                          guint n_stable, OcStability *stability);

/* With delays, how many roots are unstable, which is quicker than to find them. Otherwise, or if
 * one may be neutral, -1. */
int oc_memory_count_unstable (OcSystem *system, const double *state);

/* A value for each variable: the eigenvalues, or with delays the rightmost roots and then NaN. */
void oc_memory_list_eigenvalues (const OcStability *stability, OcComplex *out_values);

/* Matignon's angle: the least |arg λ| among the roots, or NaN if there are none. */
double oc_memory_get_least_angle (const OcStability *stability);

G_END_DECLS
