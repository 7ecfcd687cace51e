#include "figure/render/oc-png.h"

#include "model/base/oc-error.h"
#include "model/base/oc-limits.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <png.h>

#define DOCUMENT_KEYWORD "Orbitscope document"
#define SIGNATURE_LENGTH 8
#define MOST_TEXT_CHUNKS 64
#define METRES_PER_INCH 0.0254

/* libpng would otherwise print. */
static void
fail_cb (png_structp png, png_const_charp message)
{
  png_longjmp (png, 1);
}

static void
warn_cb (png_structp png, png_const_charp message)
{
}

static void
write_cb (png_structp png, png_bytep data, size_t length)
{
  g_byte_array_append (png_get_io_ptr (png), data, length);
}

static void
add_text (png_structp png, png_infop info, const char *keyword, const char *text, int compression)
{
  png_text entry = { .compression = compression, .key = (char *) keyword, .text = (char *) text };

  if (text != NULL)
    png_set_text (png, info, &entry, 1);
}

static void
write_header (png_structp png, png_infop info, cairo_surface_t *image, const OcPngDetails *details)
{
  png_uint_32 per_metre = lround (details->dpi / METRES_PER_INCH);

  png_set_IHDR (png, info, cairo_image_surface_get_width (image),
                cairo_image_surface_get_height (image), 8,
                details->greyscale ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_pHYs (png, info, per_metre, per_metre, PNG_RESOLUTION_METER);

  /* Plots have few colours, and pack smaller and sooner unfiltered. */
  png_set_filter (png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
  add_text (png, info, "Software", "Orbitscope " OC_VERSION, PNG_TEXT_COMPRESSION_NONE);
  add_text (png, info, "Title", details->title, PNG_ITXT_COMPRESSION_NONE);
  add_text (png, info, DOCUMENT_KEYWORD, details->document, PNG_ITXT_COMPRESSION_zTXt);
  png_write_info (png, info);
}

static void
write_rows (png_structp png, cairo_surface_t *image, gboolean greyscale, guint8 *row)
{
  int width = cairo_image_surface_get_width (image);
  const guint32 *pixel = (const guint32 *) cairo_image_surface_get_data (image);

  for (int y = 0; y < cairo_image_surface_get_height (image); y++)
    {
      guint8 *out = row;

      for (int x = 0; x < width; x++, pixel++)
        {
          *out++ = *pixel >> 16;
          if (greyscale)
            continue;
          *out++ = *pixel >> 8;
          *out++ = *pixel;
        }
      png_write_row (png, row);
    }
}

static gboolean
write_image (png_structp png, png_infop info, cairo_surface_t *image, const OcPngDetails *details,
             guint8 *row)
{
  if (setjmp (png_jmpbuf (png)))
    return FALSE;

  write_header (png, info, image, details);
  write_rows (png, image, details->greyscale, row);
  png_write_end (png, NULL);
  return TRUE;
}

GBytes *
oc_png_encode (cairo_surface_t *image, const OcPngDetails *details, GError **error)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();
  g_autofree guint8 *row = g_malloc_n (cairo_image_surface_get_width (image), 3);
  png_structp png = png_create_write_struct (PNG_LIBPNG_VER_STRING, NULL, fail_cb, warn_cb);
  png_infop info = png_create_info_struct (png);
  gboolean written;

  cairo_surface_flush (image);
  png_set_write_fn (png, file, write_cb, NULL);
  written = info != NULL && write_image (png, info, image, details, row);
  png_destroy_write_struct (&png, &info);
  if (written)
    return g_byte_array_free_to_bytes (g_steal_pointer (&file));

  g_set_error_literal (error, OC_ERROR, OC_ERROR_FAILED, _ ("The picture could not be encoded"));
  return NULL;
}

/* Fills @out_indices, and returns the number of colours, or 0 if there are too many. */
static guint
index_colours (const guint32 *pixels, gsize count, guint8 *out_indices, guint32 *out_colours)
{
  g_autoptr (GHashTable) places = g_hash_table_new (NULL, NULL);
  guint n_colours = 0;

  for (gsize i = 0; i < count; i++)
    {
      gpointer place;

      if (i > 0 && pixels[i] == pixels[i - 1])
        out_indices[i] = out_indices[i - 1];
      else if (g_hash_table_lookup_extended (places, GUINT_TO_POINTER (pixels[i]), NULL, &place))
        out_indices[i] = GPOINTER_TO_UINT (place);
      else if (n_colours == PNG_MAX_PALETTE_LENGTH)
        return 0;
      else
        {
          g_hash_table_insert (places, GUINT_TO_POINTER (pixels[i]), GUINT_TO_POINTER (n_colours));
          out_colours[n_colours] = pixels[i];
          out_indices[i] = n_colours++;
        }
    }
  return n_colours;
}

/* From cairo's premultiplied ARGB to bytes of red, green, blue and alpha. */
static void
unpack_colour (guint32 pixel, guint8 *out_parts)
{
  guint alpha = pixel >> 24;

  for (int i = 0; i < 3; i++)
    out_parts[i] = ((pixel >> (16 - 8 * i) & 0xff) * 0xff + alpha / 2) / MAX (alpha, 1);
  out_parts[3] = alpha;
}

GBytes *
oc_png_encode_with_palette (cairo_surface_t *image)
{
  png_image png = { .version = PNG_IMAGE_VERSION,
                    .width = cairo_image_surface_get_width (image),
                    .height = cairo_image_surface_get_height (image),
                    .format = PNG_FORMAT_RGBA_COLORMAP };
  gsize count = (gsize) png.width * png.height;
  g_autofree guint8 *indices = g_malloc (count);
  g_autofree guint8 *file = NULL;
  guint32 colours[PNG_MAX_PALETTE_LENGTH];
  guint8 palette[PNG_MAX_PALETTE_LENGTH][4];
  png_alloc_size_t length;

  cairo_surface_flush (image);
  png.colormap_entries =
      index_colours ((guint32 *) cairo_image_surface_get_data (image), count, indices, colours);
  if (png.colormap_entries == 0)
    return NULL;

  for (guint i = 0; i < png.colormap_entries; i++)
    unpack_colour (colours[i], palette[i]);
  length = PNG_IMAGE_PNG_SIZE_MAX (png) + sizeof palette;
  file = g_malloc (length);
  if (!png_image_write_to_memory (&png, file, &length, FALSE, indices, 0, palette))
    return NULL;
  return g_bytes_new (file, length);
}

gboolean
oc_png_is_one (GBytes *bytes)
{
  return g_bytes_get_size (bytes) >= SIGNATURE_LENGTH
         && png_sig_cmp (g_bytes_get_data (bytes, NULL), 0, SIGNATURE_LENGTH) == 0;
}

typedef struct
{
  const guint8 *next;
  gsize left;
} Input;

static void
read_cb (png_structp png, png_bytep data, size_t length)
{
  Input *input = png_get_io_ptr (png);

  if (length > input->left)
    png_error (png, "cut short");
  memcpy (data, input->next, length);
  input->next += length;
  input->left -= length;
}

/* tEXt and zTXt hold Latin-1, but some tools copy UTF-8 into them as it is. */
static char *
find_document (png_structp png, png_infop info)
{
  png_textp entries;
  int count = png_get_text (png, info, &entries, NULL);

  for (int i = 0; i < count; i++)
    if (g_str_equal (entries[i].key, DOCUMENT_KEYWORD))
      return g_utf8_validate (entries[i].text, -1, NULL)
                 ? g_strdup (entries[i].text)
                 : g_convert (entries[i].text, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
  return NULL;
}

static void
skip_pixels (png_structp png, png_infop info)
{
  for (int passes = png_set_interlace_handling (png); passes > 0; passes--)
    for (png_uint_32 y = 0; y < png_get_image_height (png, info); y++)
      png_read_row (png, NULL, NULL);
}

/* Text may stand before the pixels or after them. */
static char *
read_document (png_structp png, png_infop info)
{
  char *document;

  if (setjmp (png_jmpbuf (png)))
    return NULL;

  png_set_user_limits (png, OC_MAX_IMAGE_SIDE, OC_MAX_IMAGE_SIDE);
  png_set_chunk_malloc_max (png, OC_MAX_DOCUMENT_BYTES);
  png_set_chunk_cache_max (png, MOST_TEXT_CHUNKS);
  png_read_info (png, info);
  document = find_document (png, info);
  if (document != NULL)
    return document;

  skip_pixels (png, info);
  png_read_end (png, info);
  return find_document (png, info);
}

char *
oc_png_dup_document (GBytes *bytes)
{
  Input input = { g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) };
  png_structp png = png_create_read_struct (PNG_LIBPNG_VER_STRING, NULL, fail_cb, warn_cb);
  png_infop info = png_create_info_struct (png);
  char *document;

  png_set_read_fn (png, &input, read_cb);
  document = info != NULL ? read_document (png, info) : NULL;
  png_destroy_read_struct (&png, &info, NULL);
  return document;
}
