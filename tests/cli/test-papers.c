/* Recomputes every row of the tables in docs/papers.md. */

#include "support/test-command.h"
#include "support/test-support.h"

#include <math.h>

enum
{
  CELL_QUANTITY = 1,
  CELL_PRINTED,
  CELL_COMPUTED,
  CELL_KEYS,
  CELL_COMMAND,
  N_CELLS = CELL_COMMAND + 2
};

/* The page would be a poor record with fewer; this catches a change of its layout. */
#define FEWEST_ROWS 20

static void
flatten (JsonNode *node, GPtrArray *leaves)
{
  if (!JSON_NODE_HOLDS_ARRAY (node))
    {
      g_ptr_array_add (leaves, node);
      return;
    }
  for (guint k = 0; k < json_array_get_length (json_node_get_array (node)); k++)
    flatten (json_array_get_element (json_node_get_array (node), k), leaves);
}

static void
gather (JsonObject *object, GStrv keys, GPtrArray *leaves)
{
  for (guint k = 0; keys[k] != NULL; k++)
    flatten (json_object_get_member (object, keys[k]), leaves);
}

/* The values of @keys in order: of each entry, where the answer is a list named as its command. */
static GPtrArray *
gather_answer (JsonObject *answer, const char *command, GStrv keys)
{
  g_autofree char *name = g_strndup (command, strcspn (command, " "));
  GPtrArray *leaves = g_ptr_array_new ();
  JsonArray *entries;

  if (!json_object_has_member (answer, name))
    {
      gather (answer, keys, leaves);
      return leaves;
    }
  entries = json_object_get_array_member (answer, name);
  for (guint k = 0; k < json_array_get_length (entries); k++)
    gather (json_array_get_object_element (entries, k), keys, leaves);
  return leaves;
}

/* A number must agree to its last decimal, and a word exactly. */
static gboolean
matches (const char *token, JsonNode *leaf)
{
  const char *point = strchr (token, '.');
  int decimals = point != NULL ? strspn (point + 1, "0123456789") : 0;

  if (json_node_get_value_type (leaf) == G_TYPE_STRING)
    return g_str_equal (token, json_node_get_string (leaf));
  return !g_ascii_isalpha (token[0]) && !JSON_NODE_HOLDS_NULL (leaf)
         && fabs (g_ascii_strtod (token, NULL) - json_node_get_double (leaf))
                <= pow (10, -decimals) / 2;
}

static void
test_row (gconstpointer data)
{
  const char *const *cells = data;
  g_autoptr (JsonObject) answer = test_run_for_json (cells[CELL_COMMAND]);
  g_auto (GStrv) keys = g_strsplit (cells[CELL_KEYS], " ", -1);
  g_autoptr (GPtrArray) leaves = gather_answer (answer, cells[CELL_COMMAND], keys);
  g_auto (GStrv) tokens = g_strsplit_set (cells[CELL_COMPUTED], " ,()", -1);
  guint next = 0;

  if (g_str_equal (cells[CELL_COMPUTED], "none"))
    {
      g_assert_cmpuint (leaves->len, ==, 0);
      return;
    }

  /* In order, passing over such values as the imaginary part of a real eigenvalue. */
  for (guint k = 0; tokens[k] != NULL; k++)
    {
      if (tokens[k][0] == '\0')
        continue;
      while (next < leaves->len && !matches (tokens[k], leaves->pdata[next]))
        next++;
      if (next++ >= leaves->len)
        g_error ("%s: “%s” does not give %s", cells[CELL_QUANTITY], cells[CELL_COMMAND], tokens[k]);
    }
}

int
main (int argc, char **argv)
{
  g_autoptr (GString) page = NULL;
  g_autofree char *path = NULL;
  g_autofree char *text = NULL;
  g_auto (GStrv) lines = NULL;
  guint n_rows = 0;

  test_init (&argc, &argv);
  path = g_test_build_filename (G_TEST_DIST, "..", "docs", "papers.md", NULL);
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  page = g_string_new (text);
  g_string_replace (page, "−", "-", 0);
  g_string_replace (page, "±", "", 0);
  g_string_replace (page, "`", "", 0);

  lines = g_strsplit (page->str, "\n", -1);
  for (guint k = 0; lines[k] != NULL; k++)
    if (g_str_has_prefix (lines[k], "| ") && !g_str_has_prefix (lines[k], "| Quantity"))
      {
        g_autofree char *name = g_strdup_printf ("/papers/row-%u", ++n_rows);
        GStrv cells = g_strsplit (lines[k], "|", -1);

        g_assert_cmpuint (g_strv_length (cells), ==, N_CELLS);
        for (guint c = 0; c < N_CELLS; c++)
          g_strstrip (cells[c]);
        g_test_add_data_func_full (name, cells, test_row, (GDestroyNotify) g_strfreev);
      }
  g_assert_cmpuint (n_rows, >=, FEWEST_ROWS);
  return g_test_run ();
}
