#pragma once

#include "model/language/oc-model.h"

G_BEGIN_DECLS

/* With its missing values chosen. Fails the test if the text is refused. */
OcModel *test_read_text (const char *text, OcLanguage language);

/* The right-hand side of one equation at the model's own start and values. */
double test_evaluate_at_start (const OcModel *model, guint variable);

/* The text must be refused with this @code, and a message that holds @part. A message begins
 * "m:line:column: ". */
void test_assert_refused (const char *text, OcLanguage language, int code, const char *part);

/* Printing @model and reading it again must give the same model, bit for bit. */
void test_assert_survives_printing (const OcModel *model);

G_END_DECLS
