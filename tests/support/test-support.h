#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Starts GLib's test runner and the engine. Exits as skipped where the CPU lacks the back end that
 * ORBITSCOPE_BACKEND asks for. */
void test_init (int *argc, char ***argv);

/* |got - want| <= tolerance * (1 + |want|). NaN fails. */
#define assert_near(got, want, tolerance)                                                          \
  test_assert_near (got, want, tolerance, #got, __FILE__, __LINE__)

void test_assert_near (double got, double want, double tolerance, const char *expression,
                       const char *file, int line);

#define assert_contains(text, part) test_assert_contains (text, part, __FILE__, __LINE__)

void test_assert_contains (const char *text, const char *part, const char *file, int line);

/* A path in a folder that is removed, with the files in it, when the test program ends. */
char *test_build_scratch_path (const char *name);

/* Writes a file there, and returns its path. */
char *test_write_scratch (const char *name, const char *text);

G_END_DECLS
