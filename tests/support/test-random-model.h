#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* The text of a valid model in the variables x and y and the parameters a, b and theta. With
 * @smooth it has no jumps and no kinks. */
char *test_write_random_model (GRand *random, gboolean smooth);

G_END_DECLS
