#pragma once

#include "figure/text/oc-table.h"
#include "model/base/oc-json.h"
#include "model/language/oc-model.h"

G_BEGIN_DECLS

typedef enum
{
  OC_ANSWER_TEXT,
  OC_ANSWER_JSON,
  OC_ANSWER_CSV,
} OcAnswerForm;

/* What a command fills in: only the part that @form asks for is used. */
typedef struct
{
  OcAnswerForm form;
  OcJson *json;   /* inside the outermost object */
  OcTable *table; /* the CSV file, or the table for people */
  GString *text;  /* for people, above the table */
} OcAnswer;

void oc_answer_init (OcAnswer *self, OcAnswerForm form);
void oc_answer_clear (OcAnswer *self);

/* The text to print or to save. */
char *oc_answer_finish (OcAnswer *self);

/* A column whose @name, marked with N_(), is translated for people only. */
void oc_answer_add_column (OcAnswer *self, const char *name);

/* A column for a variable or a parameter. In a file, a name such as "period" gains a "_". */
void oc_answer_add_name_column (OcAnswer *self, const char *name);

/* Why the answer may be short, or NULL. A file has no place for it, so it goes to standard error.
 */
void oc_answer_add_caveat (OcAnswer *self, const char *sentence);

/* A cell: the id in a file, the label for people. */
void oc_answer_add_word (OcAnswer *self, const char *id, const char *label);

/* For each variable: a column with its name; two with min_ and max_ before its name. */
void oc_answer_add_state_columns (OcAnswer *self, const OcModel *model);
void oc_answer_add_extent_columns (OcAnswer *self, const OcModel *model);

void oc_answer_add_extent_cells (OcAnswer *self, guint n_variables, const OcRange *extents);

/* The keys "min" and "max". */
void oc_answer_add_extents (OcAnswer *self, guint n_variables, const OcRange *extents);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcAnswer, oc_answer_clear)

G_END_DECLS
