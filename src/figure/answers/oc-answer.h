#pragma once

#include "eval/vm/oc-problem.h"
#include "figure/text/oc-table.h"
#include "model/base/oc-json.h"

G_BEGIN_DECLS

/* Writes an answer's record (oc-answers.h) in one form, as it is stated. The record gives each
 * value once, under its key. JSON takes the values in that order. A table takes those that have a
 * field, and holds each until it is given again; oc_answer_add_row() writes down what it holds. */

typedef enum
{
  OC_ANSWER_JSON = 1 << 0,
  OC_ANSWER_CSV = 1 << 1,
  OC_ANSWER_TEXT = 1 << 2, /* for a terminal */
  OC_ANSWER_LATEX = 1 << 3,
  OC_ANSWER_WINDOW = 1 << 4, /* read with oc_answer_get_cells() */

  OC_IN_FILES = OC_ANSWER_JSON | OC_ANSWER_CSV,
  OC_IN_PRINT = OC_ANSWER_TEXT | OC_ANSWER_LATEX,
  OC_IN_LABELS = OC_ANSWER_LATEX | OC_ANSWER_WINDOW, /* whose texts are labels (oc-label.h) */
  OC_FOR_PEOPLE = OC_IN_PRINT | OC_ANSWER_WINDOW,
  OC_IN_TABLES = OC_FOR_PEOPLE | OC_ANSWER_CSV,
  OC_IN_ALL = OC_IN_FILES | OC_FOR_PEOPLE,
} OcAnswerForm;

/* The columns that a field takes. */
typedef enum
{
  OC_FIELD_SINGLE,
  OC_FIELD_PARAMETER,   /* one, named after the varied parameter */
  OC_FIELD_PARAMETERS,  /* likewise, two */
  OC_FIELD_STATE,       /* one for each variable, named after it */
  OC_FIELD_EXTENT,      /* min_x and max_x for each */
  OC_FIELD_SPECTRUM,    /* lyapunov_1, … */
  OC_FIELD_EIGENVALUES, /* eigenvalue_1_re, eigenvalue_1_im, … */
} OcFieldKind;

typedef struct
{
  const char *key;
  const char *heading; /* of a single column, for people; marked with N_() */
  OcAnswerForm forms;  /* those that show it */
  OcFieldKind kind;
  const char *column; /* its name in a CSV file, where that is not the key */
} OcField;

typedef struct
{
  OcAnswerForm form;
  const OcModel *model;
  OcJson *json;
  OcTable *table; /* for people; of a CSV file, only the heading */
  GString *text;  /* the sentences above the table, or the CSV file */
  GArray *fields;
  GArray *row;
  GStringChunk *texts;
} OcAnswer;

void oc_answer_init (OcAnswer *self, OcAnswerForm form);
void oc_answer_clear (OcAnswer *self);

/* The text to print, save or copy. */
char *oc_answer_finish (OcAnswer *self);

const OcTableCell *oc_answer_get_cells (const OcAnswer *self, gsize row, const char *key);

/* For records. @fields are in the order of the columns, up to one without a key. A value that has
 * no field is in JSON only. @model and @varied may be NULL if no field needs them. */
void oc_answer_set_fields (OcAnswer *self, const OcModel *model, const OcVariation *varied,
                           const OcField *fields);
void oc_answer_add_row (OcAnswer *self);

/* JSON's nesting. Inside a list, a key is NULL. */
void oc_answer_begin_list (OcAnswer *self, const char *key);
void oc_answer_begin_entry (OcAnswer *self, const char *key);
void oc_answer_end (OcAnswer *self);

/* NaN and NULL stand for what does not exist. A word is an id in a file, and a label for people. */
void oc_answer_add_number (OcAnswer *self, const char *key, double value);
void oc_answer_add_numbers (OcAnswer *self, const char *key, const double *values, gsize count);
void oc_answer_add_matrix (OcAnswer *self, const char *key, const double *values, guint n_rows,
                           guint n_columns);
void oc_answer_add_state (OcAnswer *self, const char *key, const double *state);
void oc_answer_add_flag (OcAnswer *self, const char *key, gboolean value);
void oc_answer_add_text (OcAnswer *self, const char *key, const char *text);
void oc_answer_take_text (OcAnswer *self, const char *key, char *text);
void oc_answer_add_word (OcAnswer *self, const char *key, const char *id, const char *label);

/* The field "extent", which is "min" and "max" in JSON. */
void oc_answer_add_extent (OcAnswer *self, const OcRange *extent);

/* A line for people. A CSV file has no place for one, so a remark goes to standard error. */
void oc_answer_say (OcAnswer *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void oc_answer_add_remark (OcAnswer *self, const char *sentence, gboolean is_warning);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcAnswer, oc_answer_clear)

G_END_DECLS
