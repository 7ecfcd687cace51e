/* Pictures that release 1.0 exported still open, also after other tools have been at them. */

#include "figure/export/oc-open.h"
#include "model/base/oc-file.h"
#include "support/test-support.h"

#include <png.h>
#include <string.h>

static char *
dup_sample_path (const char *name)
{
  return g_test_build_filename (G_TEST_DIST, "figure", "export", "samples", name, NULL);
}

/* Both samples are of a model with this comment, drawn with --set r=3.25. */
static void
assert_opens (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OcDocument) document = oc_open (path, NULL, &error);

  g_assert_no_error (error);
  assert_contains (document->setup.model->text, "# café: unpublished");
  g_assert_cmpfloat (oc_setup_get_parameter (&document->setup, 0), ==, 3.25);
}

static void
test_as_released (void)
{
  g_autofree char *png = dup_sample_path ("release-1.0.png");
  g_autofree char *svg = dup_sample_path ("release-1.0.svg");

  assert_opens (png);
  assert_opens (svg);
}

static char *
dup_sample_chunk (void)
{
  g_autofree char *path = dup_sample_path ("release-1.0.png");
  png_structp png = png_create_read_struct (PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct (png);
  FILE *file = fopen (path, "rb");
  png_textp entries;
  char *text = NULL;

  png_init_io (png, file);
  png_read_info (png, info);
  for (int i = png_get_text (png, info, &entries, NULL); i-- > 0;)
    if (g_str_equal (entries[i].key, "Orbitscope document"))
      text = g_strdup (entries[i].text);
  png_destroy_read_struct (&png, &info, NULL);
  fclose (file);
  return text;
}

static void
write_png (const char *path, png_text entry, gboolean after_pixels, int interlace)
{
  png_structp png = png_create_write_struct (PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct (png);
  FILE *file = fopen (path, "wb");
  guint8 row[9] = { 0 };

  png_init_io (png, file);
  png_set_IHDR (png, info, sizeof row, 3, 8, PNG_COLOR_TYPE_GRAY, interlace, 0, 0);
  if (!after_pixels)
    png_set_text (png, info, &entry, 1);
  png_write_info (png, info);
  png_write_image (png, (png_bytep[]){ row, row, row });
  if (after_pixels)
    png_set_text (png, info, &entry, 1);
  png_write_end (png, info);
  png_destroy_write_struct (&png, &info);
  fclose (file);
}

static void
test_moved_chunk (void)
{
  g_autofree char *path = test_build_scratch_path ("moved.png");
  g_autofree char *utf8 = dup_sample_chunk ();
  g_autofree char *latin1 = g_convert (utf8, -1, "ISO-8859-1", "UTF-8", NULL, NULL, NULL);
  char *key = "Orbitscope document";
  const png_text forms[] = {
    { PNG_TEXT_COMPRESSION_NONE, key, utf8 },   { PNG_TEXT_COMPRESSION_zTXt, key, utf8 },
    { PNG_TEXT_COMPRESSION_NONE, key, latin1 }, { PNG_TEXT_COMPRESSION_zTXt, key, latin1 },
    { PNG_ITXT_COMPRESSION_NONE, key, utf8 },   { PNG_ITXT_COMPRESSION_zTXt, key, utf8 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (forms); i++)
    for (int after = FALSE; after <= TRUE; after++)
      for (int interlace = PNG_INTERLACE_NONE; interlace <= PNG_INTERLACE_ADAM7; interlace++)
        {
          write_png (path, forms[i], after, interlace);
          assert_opens (path);
        }
}

static void
test_renamed_prefix (void)
{
  /* Pairs of replacements: as ElementTree, a default namespace and a reflowing editor leave it. */
  static const char *const edits[][6] = {
    { " xmlns:orbitscope=\"urn:orbitscope:document\"", "", "orbitscope:document", "ns1:document",
      "<svg ", "<svg xmlns:ns1='urn:orbitscope:document' " },
    { "xmlns:orbitscope", "xmlns", "<orbitscope:", "<", "</orbitscope:", "</" },
    { "document\">", "document\">\n <![CDATA[", "</orbitscope:", "]]>\r\n</orbitscope:",
      "<metadata>", "<!-- <orbitscope:document> --><metadata><document>other</document>" },
  };
  g_autofree char *sample = dup_sample_path ("release-1.0.svg");
  g_autofree char *path = test_build_scratch_path ("edited.svg");
  g_autoptr (GBytes) released = oc_file_read (sample, G_MAXINT, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (edits); i++)
    {
      g_autoptr (GString) svg = g_string_new (g_bytes_get_data (released, NULL));

      for (guint k = 0; k < G_N_ELEMENTS (edits[i]); k += 2)
        g_assert_cmpuint (g_string_replace (svg, edits[i][k], edits[i][k + 1], 0), >, 0);
      g_assert_true (oc_file_write (path, svg->str, svg->len, NULL));
      assert_opens (path);
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/carried/as-released", test_as_released);
  g_test_add_func ("/carried/moved-chunk", test_moved_chunk);
  g_test_add_func ("/carried/renamed-prefix", test_renamed_prefix);
  return g_test_run ();
}
