/* Runs a fuzz target without libFuzzer, on seeded mutations of the files in some folders:
 *   mutate-TARGET RUNS FOLDER... */

#include "fuzz.h"

#include <string.h>

#define SEED 20
#define MAX_MUTATIONS 4
#define MAX_PIECE 24

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

/* In order of name, so that a run is the same on every machine. */
static void
read_folder (const char *path, GPtrArray *samples)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  g_assert_nonnull (folder);
  for (const char *name; (name = g_dir_read_name (folder)) != NULL;)
    g_ptr_array_add (paths, g_build_filename (path, name, NULL));
  g_ptr_array_sort (paths, compare_paths);
  for (guint i = 0; i < paths->len; i++)
    {
      char *text = NULL;

      g_assert_true (g_file_get_contents (paths->pdata[i], &text, NULL, NULL));
      g_ptr_array_add (samples, text);
    }
}

static const char *
pick (GRand *random, GPtrArray *samples)
{
  return samples->pdata[g_rand_int_range (random, 0, samples->len)];
}

static void
mutate (GString *text, GRand *random, const char *donor)
{
  gsize at = g_rand_int_range (random, 0, text->len + 1);
  gsize length = g_rand_int_range (random, 1, MAX_PIECE);
  const char *piece = donor + g_rand_int_range (random, 0, strlen (donor) + 1);

  switch (g_rand_int_range (random, 0, 4))
    {
    case 0:
      g_string_erase (text, at, MIN (length, text->len - at));
      break;
    case 1:
      g_string_insert_len (text, at, piece, strnlen (piece, length));
      break;
    case 2:
      g_string_overwrite_len (text, at, piece, strnlen (piece, 1));
      break;
    default:
      g_string_insert_c (text, at, g_rand_int_range (random, 0, 256));
    }
}

int
main (int argc, char **argv)
{
  g_autoptr (GPtrArray) samples = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GRand) random = g_rand_new_with_seed (SEED);
  guint64 n_runs = argc > 2 ? g_ascii_strtoull (argv[1], NULL, 10) : 0;

  for (int i = 2; i < argc; i++)
    read_folder (argv[i], samples);
  g_assert_true (n_runs > 0 && samples->len > 0);

  for (guint64 run = 0; run < n_runs; run++)
    {
      g_autoptr (GString) text = g_string_new (pick (random, samples));
      g_autofree guint8 *exact = NULL;

      for (int left = g_rand_int_range (random, 0, MAX_MUTATIONS + 1); left > 0; left--)
        mutate (text, random, pick (random, samples));

      /* With no NUL after it, the address sanitizer sees a read past the end. */
      exact = g_memdup2 (text->str, MAX (text->len, 1));
      LLVMFuzzerTestOneInput (exact, text->len);
    }
  return 0;
}
