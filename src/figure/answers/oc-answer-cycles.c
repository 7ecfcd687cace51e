/* Branches of a flow's limit cycles. */

#include "figure/answers/oc-answers.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define VALUE_DIGITS 8

static void
add_cycle (OcAnswer *self, const OcLimitCycle *cycle)
{
  oc_answer_add_number (self, "period", cycle->period);
  oc_answer_add_text (self, "stability", oc_cycle_stability_get_id (cycle->stability));
  oc_answer_add_state (self, "state", cycle->state);
  oc_answer_add_extent (self, cycle->extent);
  oc_answer_add_matrix (self, "multipliers", (const double *) cycle->multipliers,
                        cycle->n_multipliers, 2);
  oc_answer_add_number (self, "multiplier", cabs (cycle->multipliers[0]));
  oc_answer_add_state (self, "lyapunov", cycle->exponents);
}

/* People get the ends and the special points; a file gets every point. */
static void
add_branch (OcAnswer *self, const OcCycleBranch *branch, guint number, const char *parameter)
{
  const OcCyclePoint *first = (const OcCyclePoint *) branch->points->data;
  const OcCyclePoint *last = first + branch->points->len - 1;

  oc_answer_say (self, _ ("Branch %u runs from %s = %s, where %s, to %s, where %s."), number,
                 parameter, oc_number_rounded (first->value, VALUE_DIGITS).text,
                 oc_cycle_end_describe (branch->beginning),
                 oc_number_rounded (last->value, VALUE_DIGITS).text,
                 oc_cycle_end_describe (branch->end));
  oc_answer_begin_entry (self, NULL);
  oc_answer_add_number (self, "branch", number);
  oc_answer_add_ends (self, oc_cycle_end_get_id (branch->beginning),
                      oc_cycle_end_get_id (branch->end));
  oc_answer_begin_list (self, "points");
  for (const OcCyclePoint *point = first; point <= last; point++)
    {
      oc_answer_begin_entry (self, NULL);
      oc_answer_add_text (self, "kind", oc_cycle_point_kind_get_id (point->kind));
      oc_answer_add_number (self, "value", point->value);
      add_cycle (self, &point->cycle);
      if (self->form & OC_IN_FILES || point->kind != OC_CYCLE_POINT_REGULAR || point == first
          || point == last)
        oc_answer_add_row (self);
      oc_answer_end (self);
    }
  oc_answer_end (self);
  oc_answer_end (self);
}

void
oc_answer_write_cycles (OcAnswer *self, const OcModel *model, const OcVariation *variation,
                        const GPtrArray *branches, const GArray *present)
{
  static const OcField fields[] = {
    { "branch", N_ ("branch"), OC_IN_TABLES },
    { "kind", N_ ("kind"), OC_IN_ALL },
    { "value", NULL, OC_IN_ALL, OC_FIELD_PARAMETER },
    { "period", N_ ("period"), OC_IN_ALL },
    { "stability", N_ ("stability"), OC_IN_ALL },
    { "multiplier", N_ ("multiplier"), OC_IN_TABLES },
    { "extent", NULL, OC_IN_ALL, OC_FIELD_EXTENT },
    { NULL },
  };
  const char *parameter = model->parameters[variation->parameter].name;

  oc_answer_set_fields (self, model, variation, fields);
  oc_answer_add_text (self, "parameter", parameter);
  if (branches->len == 0)
    oc_answer_say (self, "%s", _ ("No limit cycles were found in this range."));
  oc_answer_begin_list (self, "branches");
  for (guint b = 0; b < branches->len; b++)
    add_branch (self, branches->pdata[b], b + 1, parameter);
  oc_answer_end (self);

  oc_answer_begin_list (self, "cycles");
  for (guint k = 0; present != NULL && k < present->len; k++)
    {
      oc_answer_begin_entry (self, NULL);
      add_cycle (self, &g_array_index (present, OcLimitCycle, k));
      oc_answer_end (self);
    }
  oc_answer_end (self);
}
