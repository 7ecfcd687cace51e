/* Branches of fixed points or cycles along one parameter, and their bifurcations. */

#include "analysis/continuation/oc-ownership.h"
#include "figure/answers/oc-answers.h"
#include "figure/answers/oc-words.h"
#include "figure/text/oc-label.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define RANGE_DIGITS 8
#define WINDOW_RANGE_DIGITS 6
#define MOST_ALIKE 3 /* bifurcations of one kind, on one branch that is already unstable */

static gboolean
is_already_unstable (const OcBifurcation *self)
{
  return self->kind != OC_BIFURCATION_COLLISION && !self->of_limit_cycle && self->simple
         && !self->attracting;
}

GPtrArray *
oc_branches_list_for_people (const OcBranches *branches)
{
  GPtrArray *listed = g_ptr_array_new ();
  OcBifurcation *all = branches->bifurcations;

  for (guint k = 0; k < branches->n_bifurcations; k++)
    if (!is_already_unstable (&all[k]))
      g_ptr_array_add (listed, &all[k]);
  for (guint k = 0; k < branches->n_bifurcations; k++)
    {
      guint n_alike = 0;

      for (guint j = 0; j < k; j++)
        n_alike += is_already_unstable (&all[j]) && all[j].branch == all[k].branch
                   && all[j].kind == all[k].kind;
      if (is_already_unstable (&all[k]) && n_alike < MOST_ALIKE)
        g_ptr_array_add (listed, &all[k]);
    }
  return listed;
}

char *
oc_branches_describe_unlisted (const OcBranches *branches)
{
  g_autoptr (GPtrArray) listed = oc_branches_list_for_people (branches);
  guint count = branches->n_bifurcations - listed->len;

  return count > 0 ? g_strdup_printf (_ ("and %u more, already unstable"), count) : NULL;
}

static void
add_bifurcation (OcAnswer *self, const OcBifurcation *bifurcation)
{
  g_autofree char *kind = oc_bifurcation_describe (bifurcation);
  g_autofree char *label =
      /* Translators: a kind of bifurcation, of a point that is unstable on both sides of it. */
      is_already_unstable (bifurcation) ? g_strdup_printf (_ ("%s, already unstable"), kind)
                                        : g_strdup (kind);

  oc_answer_begin_entry (self, NULL);
  oc_answer_add_word (self, "kind", oc_bifurcation_kind_get_id (bifurcation->kind), label);
  oc_answer_add_number (self, "value", bifurcation->value);
  oc_answer_add_state (self, "state", bifurcation->state);
  oc_answer_add_number (self, "period", bifurcation->period);
  oc_answer_add_number (self, "branch", bifurcation->branch);
  oc_answer_take_text (self, "details", oc_words_for_bifurcation (bifurcation, self->model));
  if (bifurcation->kind != OC_BIFURCATION_COLLISION || self->form != OC_ANSWER_JSON)
    {
      oc_answer_add_number (self, "coefficient", bifurcation->coefficient);
      oc_answer_add_text (self, "criticality", oc_criticality_get_id (bifurcation->criticality));
      oc_answer_add_numbers (self, "eigenvalue", (const double *) &bifurcation->eigenvalue, 2);
      oc_answer_add_number (self, "frequency", bifurcation->frequency);
      oc_answer_add_number (self, "transversality", bifurcation->transversality);
      oc_answer_add_flag (self, "transversal", bifurcation->transversal);
      oc_answer_add_number (self, "resonance",
                            bifurcation->resonance != 0 ? bifurcation->resonance : NAN);
      oc_answer_add_flag (self, "simple", bifurcation->simple);
    }
  oc_answer_add_row (self);
  oc_answer_end (self);
}

/* In JSON, border collisions have a list of their own, as they have no normal form. */
static void
add_bifurcations (OcAnswer *self, const OcBranches *branches, gboolean collisions)
{
  oc_answer_begin_list (self, collisions ? "collisions" : "bifurcations");
  for (guint k = 0; k < branches->n_bifurcations; k++)
    if (collisions
        == (self->form == OC_ANSWER_JSON
            && branches->bifurcations[k].kind == OC_BIFURCATION_COLLISION))
      add_bifurcation (self, &branches->bifurcations[k]);
  oc_answer_end (self);
}

static void
add_bifurcations_for_people (OcAnswer *self, const OcBranches *branches)
{
  static const char *const emptied[] = { "value", "state", "coefficient", "transversality",
                                         "details" };
  g_autoptr (GPtrArray) listed = oc_branches_list_for_people (branches);
  g_autofree char *rest = oc_branches_describe_unlisted (branches);

  for (guint k = 0; k < listed->len; k++)
    add_bifurcation (self, listed->pdata[k]);
  if (rest == NULL)
    return;
  for (guint k = 0; k < G_N_ELEMENTS (emptied); k++)
    oc_answer_add_text (self, emptied[k], NULL);
  oc_answer_add_text (self, "kind", rest);
  oc_answer_add_row (self);
}

void
oc_answer_add_ends (OcAnswer *self, const OcEnding endings[2])
{
  oc_answer_begin_list (self, "ends");
  oc_answer_add_text (self, NULL, oc_ending_get_id (endings[0]));
  oc_answer_add_text (self, NULL, oc_ending_get_id (endings[1]));
  oc_answer_end (self);
}

static void
add_branch (OcAnswer *self, const OcBranch *branch)
{
  oc_answer_begin_entry (self, NULL);
  oc_answer_add_number (self, "period", branch->period);
  oc_answer_begin_list (self, "ranges");
  for (guint s = 0; s < branch->n_stretches; s++)
    {
      oc_answer_begin_entry (self, NULL);
      oc_answer_add_text (self, "type", oc_point_type_get_id (branch->stretches[s].type));
      oc_answer_add_number (self, "min", branch->stretches[s].range.min);
      oc_answer_add_number (self, "max", branch->stretches[s].range.max);
      oc_answer_end (self);
    }
  oc_answer_end (self);
  oc_answer_add_ends (self, branch->endings);

  oc_answer_add_numbers (self, "values", branch->values, branch->n_vertices);
  oc_answer_begin_list (self, "states");
  for (guint v = 0; v < branch->n_vertices; v++)
    oc_answer_add_state (self, NULL, oc_branch_get_state (branch, v, 0));
  oc_answer_end (self);
  oc_answer_end (self);
}

void
oc_answer_write_bifurcations (OcAnswer *self, const OcModel *model, const OcBranches *branches)
{
  static const OcField fields[] = {
    { "kind", N_ ("bifurcation"), OC_IN_ALL },
    { "value", NULL, OC_IN_ALL, OC_FIELD_PARAMETER },
    { "state", NULL, OC_IN_ALL, OC_FIELD_STATE },
    { "coefficient", N_ ("coefficient"), OC_IN_ALL },
    { "transversality", N_ ("transversality"), OC_IN_FILES | OC_ANSWER_TEXT },
    { "criticality", NULL, OC_IN_FILES },
    { "period", NULL, OC_IN_FILES },
    { "details", NULL, OC_ANSWER_WINDOW },
    { NULL },
  };

  oc_answer_set_fields (self, model, &branches->variation, fields);
  oc_answer_add_text (self, "parameter", model->parameters[branches->variation.parameter].name);
  if (self->form & OC_FOR_PEOPLE)
    add_bifurcations_for_people (self, branches);
  else
    {
      add_bifurcations (self, branches, FALSE);
      add_bifurcations (self, branches, TRUE);
    }
  oc_answer_begin_list (self, "branches");
  for (guint b = 0; b < branches->n_branches; b++)
    add_branch (self, branches->branches[b]);
  oc_answer_end (self);

  oc_answer_add_flag (self, "truncated", branches->truncated || oc_branches_are_crowded (branches));
  oc_answer_add_flag (self, "time_dependent", branches->time_dependent);
  oc_answer_add_flag (self, "continuum", branches->has_continuum);
  oc_answer_add_remark (self, oc_branches_get_caveat (branches), TRUE);
  if (branches->n_bifurcations == 0 && oc_branches_get_caveat (branches) == NULL)
    oc_answer_say (self, "%s",
                   self->form == OC_ANSWER_WINDOW ? _ ("None was found in the slider’s range.")
                                                  : _ ("No bifurcation was found in that range."));
}

static char *
dup_place (const OcAnswer *self, const OcBranch *branch, guint vertex, int digits)
{
  return oc_words_for_state (oc_branch_get_state (branch, vertex, 0), self->model->n_own_variables,
                             digits);
}

/* The stretches of @sheet, with neighbours of one type joined. */
static GArray *
join_stretches (OcSheet sheet)
{
  GArray *joined = g_array_new (FALSE, FALSE, sizeof (OcStretch));

  for (guint s = sheet.first; s <= sheet.last; s++)
    {
      const OcStretch *next = &sheet.branch->stretches[s];
      OcStretch *last =
          s > sheet.first ? &g_array_index (joined, OcStretch, joined->len - 1) : NULL;

      if (last == NULL || last->type != next->type)
        {
          g_array_append_vals (joined, next, 1);
          continue;
        }
      last->last = next->last;
      oc_range_include (&last->range, next->range.min);
      oc_range_include (&last->range, next->range.max);
    }
  return joined;
}

static void
describe_in_full (OcAnswer *self, OcSheet sheet, const char *names, const char *parameter)
{
  const OcBranch *branch = sheet.branch;
  g_autoptr (GArray) stretches = join_stretches (sheet);

  if (*names != '\0')
    oc_answer_say (self, _ ("The branch of %s:"), names);
  else if (branch->period > 1)
    oc_answer_say (self, _ ("A branch of %u-cycles:"), branch->period);
  else
    oc_answer_say (self, "%s", _ ("A branch of fixed points:"));

  for (guint s = 0; s < stretches->len; s++)
    {
      const OcStretch *stretch = &g_array_index (stretches, OcStretch, s);
      gboolean rises = branch->values[stretch->first] <= branch->values[stretch->last];
      g_autofree char *from =
          dup_place (self, branch, rises ? stretch->first : stretch->last, OC_SHOWN_DIGITS);
      g_autofree char *to =
          dup_place (self, branch, rises ? stretch->last : stretch->first, OC_SHOWN_DIGITS);
      gboolean moves = !g_str_equal (from, to);

      /* Translators: a type such as "sink", a parameter and its range, and one or two states. */
      oc_answer_say (self, _ ("  %s for %s from %s to %s: %s%s%s"),
                     oc_point_type_get_label (stretch->type), parameter,
                     oc_number_rounded (stretch->range.min, RANGE_DIGITS).text,
                     oc_number_rounded (stretch->range.max, RANGE_DIGITS).text, from,
                     moves ? " → " : "", moves ? to : "");
    }
  for (guint end = 0; end < 2; end++)
    if (oc_ending_is_early (branch->endings[end])
        && (end == 0 ? sheet.first == 0 : sheet.last + 1 == branch->n_stretches))
      oc_answer_say (
          self, _ ("  It stops early at %s: %s."),
          oc_number_rounded (branch->values[end * (branch->n_vertices - 1)], RANGE_DIGITS).text,
          oc_ending_get_label (branch->endings[end]));
}

static void
describe_in_brief (OcAnswer *self, OcSheet sheet, const char *names, const char *symbol)
{
  g_autoptr (GArray) stretches = join_stretches (sheet);
  const OcStretch *first = &g_array_index (stretches, OcStretch, 0);
  const OcStretch *last = first + stretches->len - 1;
  g_autofree char *place =
      dup_place (self, sheet.branch, (first->first + last->last) / 2, OC_SHOWN_DIGITS - 1);

  oc_answer_say (self, *names != '\0' ? "%s" : _ ("The branch through %s"),
                 *names != '\0' ? names : place);
  for (guint s = 0; s < stretches->len; s++)
    {
      const OcStretch *stretch = first->range.min <= last->range.min ? first + s : last - s;

      oc_answer_say (self, "\u2003%s < " OC_MATH ("%s") " < %s: %s",
                     oc_number_rounded (stretch->range.min, WINDOW_RANGE_DIGITS).text, symbol,
                     oc_number_rounded (stretch->range.max, WINDOW_RANGE_DIGITS).text,
                     oc_point_type_get_label (stretch->type));
    }
}

void
oc_answer_describe_branches (OcAnswer *self, const OcBranches *branches, guint count,
                             const OcModel *model, const OcPoints *points, const double *parameters)
{
  const OcParameter *parameter = &model->parameters[branches->variation.parameter];
  g_autoptr (GArray) sheets =
      oc_branches_find_sheets (branches, points, parameters[branches->variation.parameter]);

  self->model = model;
  for (guint b = 0; b < MIN (count, branches->n_branches); b++)
    for (guint s = 0; s < branches->branches[b]->n_stretches;)
      {
        OcSheet sheet = oc_branch_get_sheet (branches->branches[b], s);
        g_autofree char *names =
            oc_point_set_dup_names (oc_sheets_find_stretch (sheets, sheet.branch, s), points);

        if (self->form == OC_ANSWER_WINDOW)
          describe_in_brief (self, sheet, names, parameter->symbol);
        else
          describe_in_full (self, sheet, names, parameter->name);
        s = sheet.last + 1;
      }
}
