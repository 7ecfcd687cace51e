#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* A character of a line of mathematics, in the spelling of a keyboard. */
typedef struct
{
  gunichar c;
  guint column;       /* of the character that it came from */
  const char *source; /* likewise */
} OcGlyph;

/* Respells a line as pasted from a paper: "x²" as "x^(2)", "xₙ" as "x_{n}", "−" as "-", and
 * mathematical italics as plain letters. The array ends with a glyph whose character is 0. */
GArray *oc_glyphs_from_line (const char *line, const char *end);

G_END_DECLS
