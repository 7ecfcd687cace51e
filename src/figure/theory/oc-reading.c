#include "figure/theory/oc-reading.h"

#include "figure/answers/oc-words.h"
#include "figure/text/oc-label.h"
#include "figure/text/oc-phrase.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define MOST_ROOTS 4
#define LARGEST_MATRIX 2
#define THRESHOLD_DIGITS 7
#define MOST_DIGITS 12

/* Sides this close are equal. The second is for a point that is known to be on a border. */
#define SAME_SHARE 1e-13
#define SAME_ON_BORDER 1e-9

/* Where formulas are evaluated. */
typedef struct
{
  const OcPoint *point; /* NULL if the entry gives none at these values */
  gboolean exists;
  const OcThreshold *moved_by; /* on to a border; or NULL */
  double parameters[OC_MAX_PARAMETERS];
  double state[OC_MAX_VARIABLES];
} Place;

typedef struct
{
  OcReading *reading;
  const OcFormulas *formulas;
  const OcPointFormulas *entry;
  guint n_places;
  Place places[MOST_ROOTS];
} Reader;

/* One row of a line's reading. */
typedef struct
{
  GString *text;
  double value;
  int truth; /* 1, -1, or 0 for neither */
} Row;

static double
evaluate (const Reader *self, const Place *place, const OcExpr *formula)
{
  return oc_formulas_evaluate (self->formulas, formula, place->parameters, place->state);
}

static void
append_number (GString *text, double value, int digits)
{
  g_string_append (text, isnan (value) ? "—" : oc_words_for_multiplier (value + 0.0, digits).text);
}

/* Returns 1, 0 or -1 as the left side is greater, equal or less; NaN if one has no value. */
static double
compare (const Reader *self, const Place *place, const OcStatement *statement, GString *text)
{
  double left = evaluate (self, place, statement->left);
  double right = evaluate (self, place, statement->right);
  double size = MAX (fabs (left), fabs (right));
  gboolean is_critical =
      place->point != NULL && place->point->stability.type == OC_POINT_NON_HYPERBOLIC;
  gboolean is_same =
      isfinite (size)
      && fabs (left - right) <= (is_critical ? SAME_ON_BORDER * MAX (size, 1) : SAME_SHARE * size);
  int digits = OC_SHOWN_DIGITS;

  if (isnan (left) || isnan (right))
    {
      g_string_append (text, "—");
      return NAN;
    }
  while (!is_same && digits < MOST_DIGITS
         && g_str_equal (oc_number_rounded (left, digits).text,
                         oc_number_rounded (right, digits).text))
    digits++;
  append_number (text, is_same ? right : left, digits);
  g_string_append (text, is_same ? " = " : left < right ? " < " : " > ");
  append_number (text, right, digits);
  return is_same ? 0 : left < right ? -1 : 1;
}

static int
judge (const Reader *self, const Place *place, const OcStatement *statement, GString *text)
{
  double order = compare (self, place, statement, text);

  if (statement->sign == OC_JOIN_UNEQUAL)
    return fabs (order) > 0 ? 1 : -1;
  return order == (statement->sign == OC_JOIN_GREATER ? 1 : -1) ? 1 : -1;
}

/* Returns it, unless it is a matrix. */
static double
append_value (const Reader *self, const Place *place, const OcStatement *statement, GString *text)
{
  guint n = statement->order;
  double value = n == 0 ? evaluate (self, place, statement->right) : NAN;

  if (n == 0)
    append_number (text, value, OC_SHOWN_DIGITS);
  for (guint k = 0; n <= LARGEST_MATRIX && self->n_places == 1 && k < n * n; k++)
    {
      g_string_append (text, k == 0 ? "" : k % n == 0 ? "\n" : ",\u2002");
      append_number (text, evaluate (self, place, statement->entries[k]), OC_SHOWN_DIGITS);
    }
  return value;
}

static void
append_criticality (GString *text, OcBifurcationKind kind, double coefficient)
{
  gboolean is_gentle = (coefficient > 0) == (kind == OC_BIFURCATION_FLIP);

  if (fabs (coefficient) > 0
      && (kind == OC_BIFURCATION_FLIP || oc_bifurcation_kind_has_pair (kind)))
    g_string_append_printf (text, ", %s",
                            oc_criticality_get_label (is_gentle ? OC_CRITICALITY_SUPERCRITICAL
                                                                : OC_CRITICALITY_SUBCRITICAL));
}

static gboolean
move_to_threshold (const Reader *self, const OcBorder *border, const OcThreshold *threshold,
                   Place *place)
{
  place->point = NULL;
  place->moved_by = threshold;
  place->exists = oc_formulas_locate_threshold (self->formulas, self->entry, border, threshold,
                                                place->parameters, place->state);
  return place->exists;
}

/* By the line's own threshold; or else not at all if it is there already, or by the first that
 * leads there, beginning with the parameter that the model varies. */
static gboolean
move_to_border (const Reader *self, const OcTheoryLine *line, Place *place)
{
  const OcBorder *border = line->border;
  g_autoptr (GString) unwanted = g_string_new (NULL);
  OcStatement equation = { border->sides[0], OC_JOIN_EQUAL, border->sides[1] };
  const Place here = *place;

  if (line->threshold != NULL)
    return move_to_threshold (self, border, line->threshold, place);
  if (place->exists && compare (self, place, &equation, unwanted) == 0)
    return TRUE;
  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < border->n_thresholds; k++)
      if (((int) border->thresholds[k].parameter == self->formulas->model->varied) == (pass == 0))
        {
          *place = here;
          if (move_to_threshold (self, border, &border->thresholds[k], place))
            return TRUE;
        }
  return FALSE;
}

static void
read_row (const Reader *self, OcTopic topic, const OcTheoryLine *line, Place place, Row *row)
{
  if ((line->border != NULL && !move_to_border (self, line, &place))
      || (!place.exists && topic != OC_TOPIC_PLACE))
    return;

  if (line->shows == OC_SHOWS_PLACE && place.moved_by != NULL)
    g_string_append_printf (
        row->text, OC_MATH ("%s") " = %s",
        self->formulas->model->parameters[place.moved_by->parameter].symbol,
        oc_number_rounded (place.parameters[place.moved_by->parameter], THRESHOLD_DIGITS).text);
  else if (line->shows == OC_SHOWS_TYPE && place.point != NULL)
    row->truth = place.point->stability.type == line->type ? 1 : -1;
  else if (line->shows == OC_SHOWS_TRUTH)
    row->truth = judge (self, &place, &line->statement, row->text);
  else if (line->shows == OC_SHOWS_SIDES)
    compare (self, &place, &line->statement, row->text);
  else if (line->shows == OC_SHOWS_ROOT && place.point != NULL)
    g_string_append_printf (row->text, OC_MATH ("%s") OC_MATH ("*") " = %s",
                            self->formulas->model->variables[line->variable].symbol,
                            oc_number_rounded (place.state[line->variable], OC_SHOWN_DIGITS).text);
  else if (line->shows == OC_SHOWS_VALUE || line->shows == OC_SHOWS_CRITICALITY)
    row->value = append_value (self, &place, &line->statement, row->text);
  if (line->shows == OC_SHOWS_CRITICALITY && line->border != NULL)
    append_criticality (row->text, line->border->kind, row->value);
}

static const char *
keep (OcReading *self, const GString *text)
{
  return text->str[strspn (text->str, "\n")] != '\0'
             ? g_string_chunk_insert (self->texts, text->str)
             : NULL;
}

/* It is one value, whichever root leads to it. */
static void
read_threshold (const Reader *self, const OcTheoryLine *line)
{
  OcLineReading *reading = &self->reading->lines[line->index];

  reading->text = _ ("not reached");
  for (guint k = 0; k < self->n_places; k++)
    {
      Place place = self->places[k];

      if (!move_to_threshold (self, line->border, line->threshold, &place))
        continue;
      reading->threshold = place.parameters[line->threshold->parameter];
      reading->text = g_string_chunk_insert (
          self->reading->texts, oc_number_rounded (reading->threshold, THRESHOLD_DIGITS).text);
    }
}

static void
read_line (const Reader *self, OcTopic topic, const OcTheoryLine *line)
{
  OcLineReading *reading = &self->reading->lines[line->index];
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) marks = g_string_new (NULL);
  guint count = self->n_places;

  reading->holds = reading->fails = TRUE;
  for (guint k = 0; k < count; k++)
    {
      g_autoptr (GString) part = g_string_new (NULL);
      Row row = { part, NAN };

      read_row (self, topic, line, self->places[k], &row);
      if (count > 1 && (part->len > 0 || row.truth != 0))
        g_string_append_printf (text, "%s:\u2002", self->places[k].point->name);
      g_string_append_printf (text, "%s%s", part->str, k + 1 < count ? "\n" : "");
      g_string_append_printf (marks, "%s%s",
                              row.truth > 0   ? "✓"
                              : row.truth < 0 ? "✗"
                                              : "",
                              k + 1 < count ? "\n" : "");
      reading->value = count == 1 ? row.value : NAN;
      reading->holds &= row.truth > 0;
      reading->fails &= row.truth < 0;
    }
  reading->text = keep (self->reading, text);
  reading->marks = keep (self->reading, marks);
}

static void
add_place (Reader *self, const double *parameters, const OcPoint *point)
{
  const OcModel *model = self->formulas->model;
  Place *place = &self->places[self->n_places++];

  place->point = point;
  oc_linear_copy (model->n_parameters, parameters, place->parameters);
  for (guint i = 0; i < model->n_variables; i++)
    place->state[i] = point != NULL ? point->state[i] : NAN;
  place->exists = self->entry == NULL
                  || oc_formulas_locate (self->formulas, self->entry, parameters, place->state)
                  || point != NULL;
}

static void
find_places (Reader *self, const double *parameters, const OcPoints *points,
             const OcPointFormulas *const *entries, const OcPoint *chosen, OcSectionReading *out)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autoptr (GString) status = g_string_new (NULL);

  for (guint k = 0; self->entry != NULL && k < points->n_points; k++)
    if (entries[k] == self->entry)
      {
        g_autofree char *type = oc_point_describe (&points->points[k]);

        out->is_chosen |= &points->points[k] == chosen;
        if (self->n_places == MOST_ROOTS)
          continue;
        oc_list_append (names, ", ", "%s", points->points[k].name);
        oc_list_append (status, "; ", "%s", type);
        out->n_named++;
        add_place (self, parameters, &points->points[k]);
      }
  if (self->n_places == 0)
    add_place (self, parameters, NULL);
  if (names->len == 0 && self->entry != NULL)
    g_string_assign (status, self->places[0].exists ? _ ("not among the points found")
                                                    : _ ("absent at these values"));
  out->names = keep (self->reading, names);
  out->status = keep (self->reading, status);
}

static void
read_section (Reader *self, const OcTheorySection *section)
{
  for (guint g = 0; g < section->groups->len; g++)
    {
      const OcTheoryGroup *group = &g_array_index (section->groups, OcTheoryGroup, g);

      for (guint k = 0; k < group->lines->len; k++)
        {
          const OcTheoryLine *line = &g_array_index (group->lines, OcTheoryLine, k);

          if (line->shows == OC_SHOWS_THRESHOLD)
            read_threshold (self, line);
          else
            read_line (self, group->topic, line);
        }
    }
}

OcReading *
oc_reading_new (OcExposition *exposition, const double *parameters, const OcPoints *points,
                const OcPoint *chosen)
{
  const OcFormulas *formulas = exposition->formulas;
  g_autofree const OcPointFormulas **entries =
      g_new0 (const OcPointFormulas *, points->n_points + 1);
  g_autoptr (GString) unnamed = g_string_new (NULL);
  OcReading *self = g_atomic_rc_box_new (OcReading);

  *self = (OcReading){ oc_exposition_ref (exposition), oc_formulas_apply (formulas, parameters),
                       .lines = g_new0 (OcLineReading, exposition->n_lines + 1),
                       .sections = g_new0 (OcSectionReading, exposition->sections->len + 1),
                       .texts = g_string_chunk_new (1024) };
  for (guint k = 0; k < exposition->n_lines; k++)
    self->lines[k].value = self->lines[k].threshold = NAN;
  if (!self->applies)
    return self;

  for (guint k = 0; k < points->n_points; k++)
    if ((entries[k] = oc_formulas_match (formulas, parameters, points->points[k].state)) == NULL)
      oc_list_append (unnamed, ", ", "%s", points->points[k].name);
  self->unnamed = keep (self, unnamed);
  for (guint s = 0; s < exposition->sections->len; s++)
    {
      const OcTheorySection *section = &g_array_index (exposition->sections, OcTheorySection, s);
      Reader reader = { self, formulas, section->point };

      find_places (&reader, parameters, points, entries, chosen, &self->sections[s]);
      read_section (&reader, section);
    }
  return self;
}

static void
clear_reading (gpointer data)
{
  OcReading *self = data;

  oc_exposition_unref (self->exposition);
  g_string_chunk_free (self->texts);
  g_free (self->lines);
  g_free (self->sections);
}

OcReading *
oc_reading_ref (OcReading *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
oc_reading_unref (OcReading *self)
{
  g_atomic_rc_box_release_full (self, clear_reading);
}
