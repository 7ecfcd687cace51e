#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* What cairo wrote, with a title added, and with ids that do not depend on what else the program
 * has drawn. @description and @document, the text of one, may be NULL. */
GBytes *oc_svg_finish (const char *drawing, const char *title, const char *description,
                       const char *document);

/* These take text that ends in a NUL. */
gboolean oc_svg_is_one (const char *text);
char *oc_svg_dup_document (const char *text); /* or NULL */

G_END_DECLS
