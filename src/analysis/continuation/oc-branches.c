#include "analysis/continuation/oc-branches.h"

#include <glib/gi18n-lib.h>

G_STATIC_ASSERT (OC_MAX_UNSTABLE_ROOTS == 100); /* as the caveat says */

OcBranches *
oc_branches_new (const OcProblem *problem, const OcVariation *variation)
{
  OcBranches *self = g_atomic_rc_box_new0 (OcBranches);

  self->variation = *variation;
  oc_region_init (&self->region, problem);
  oc_region_get_scale (&self->region, self->scale);
  return self;
}

static int
compare_values (gconstpointer a, gconstpointer b)
{
  const OcBifurcation *first = a, *second = b;

  return oc_compare_doubles (&first->value, &second->value);
}

void
oc_branches_take (OcBranches *self, GPtrArray *branches, GArray *bifurcations)
{
  g_array_sort (bifurcations, compare_values);
  self->n_branches = branches->len;
  self->branches = (OcBranch **) g_ptr_array_free (branches, FALSE);
  self->n_bifurcations = bifurcations->len;
  self->bifurcations = (OcBifurcation *) g_array_free (bifurcations, FALSE);
}

OcBranches *
oc_branches_join (OcBranches *self, OcBranches *other)
{
  g_autoptr (OcBranches) first = self;
  g_autoptr (OcBranches) second G_GNUC_UNUSED = other;

  if (self == NULL || other == NULL)
    return NULL;

  self->bifurcations =
      g_renew (OcBifurcation, self->bifurcations, self->n_bifurcations + other->n_bifurcations + 1);
  for (guint k = 0; k < other->n_bifurcations; k++)
    {
      other->bifurcations[k].branch += self->n_branches;
      self->bifurcations[self->n_bifurcations++] = other->bifurcations[k];
    }
  qsort (self->bifurcations, self->n_bifurcations, sizeof (OcBifurcation), compare_values);

  self->branches = g_renew (OcBranch *, self->branches, self->n_branches + other->n_branches);
  for (guint b = 0; b < other->n_branches; b++)
    {
      for (guint k = 0; k < other->branches[b]->n_bifurcations; k++)
        other->branches[b]->bifurcations[k].branch = self->n_branches;
      self->branches[self->n_branches++] = other->branches[b];
    }
  other->n_branches = 0;
  self->truncated |= other->truncated;
  self->has_continuum |= other->has_continuum;
  return g_steal_pointer (&first);
}

OcBranches *
oc_branches_ref (OcBranches *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
branches_clear (gpointer data)
{
  OcBranches *self = data;

  for (guint b = 0; b < self->n_branches; b++)
    oc_branch_free (self->branches[b]);
  g_free (self->branches);
  g_free (self->bifurcations);
}

void
oc_branches_unref (OcBranches *self)
{
  g_atomic_rc_box_release_full (self, branches_clear);
}

gboolean
oc_branches_are_crowded (const OcBranches *self)
{
  for (guint b = 0; b < self->n_branches; b++)
    if (self->branches[b]->is_crowded)
      return TRUE;
  return FALSE;
}

const char *
oc_branches_get_caveat (const OcBranches *self)
{
  if (self->time_dependent)
    return _ ("The equations depend on time, so fixed points are not sought.");
  if (self->truncated)
    return _ ("There are more branches than were followed.");
  if (self->has_continuum)
    return _ ("Lines of fixed points are not followed. If a total is conserved, use it to "
              "eliminate one variable.");
  if (oc_branches_are_crowded (self))
    return _ ("Hopf points are left out where 100 roots or more are unstable already.");
  return NULL;
}
