#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define OC_ERROR (oc_error_quark ())

/* Messages are worded for the user and translated. Where a file is at fault they begin
 * "file:line:column: ". */
typedef enum
{
  OC_ERROR_INPUT,       /* an unknown name, a value that is no number, an empty range, a bad path */
  OC_ERROR_SYNTAX,      /* a model or a document that cannot be read */
  OC_ERROR_UNSUPPORTED, /* understood, but not something that we do */
  OC_ERROR_LIMIT,       /* past one of the stated limits */
  OC_ERROR_FAILED,      /* not the input's fault: a full disk, a method that broke down */
} OcError;

GQuark oc_error_quark (void);

/* Sets @error, and returns FALSE. */
gboolean oc_refuse (GError **error, OcError code, const char *format, ...) G_GNUC_PRINTF (3, 4);

G_END_DECLS
