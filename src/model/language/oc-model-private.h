#pragma once

/* The stages between a model's text and an OcModel. Each leaves its problems in the syntax. */

#include "model/language/oc-syntax.h"

G_BEGIN_DECLS

gboolean oc_syntax_read_model (OcSyntax *self, const char *text);
gboolean oc_syntax_read_ode (OcSyntax *self, const char *text);

/* Fills in all that follows from self->syntax. */
gboolean oc_model_build (OcModel *self);

G_END_DECLS
