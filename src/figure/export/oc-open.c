#include "figure/export/oc-open.h"

#include "figure/export/oc-svg.h"
#include "figure/render/oc-png.h"
#include "model/base/oc-error.h"
#include "model/base/oc-file.h"
#include "model/document/oc-document-file.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define LARGEST_PICTURE ((gsize) 512 << 20)

/* A pipe is read to this length, whatever it turns out to hold. */
#define LARGEST_UNKNOWN OC_MAX_DOCUMENT_BYTES

/* A line that only an XPPAUT file would have. */
#define XPPAUT_LINE "^\\s*(@|done\\s*$|(par|param|init)\\s+\\w+\\s*=)"

static OcDocument *
wrap_model (OcModel *taken)
{
  g_autoptr (OcModel) model = taken;

  return model != NULL ? oc_document_new (model) : NULL;
}

static gboolean
is_builtin (const char *name)
{
  g_auto (GStrv) ids = oc_model_list_builtins ();

  return g_strv_contains ((const char *const *) ids, name);
}

static gboolean
is_named_as_picture (const char *path)
{
  return oc_file_has_suffix (path, ".png") || oc_file_has_suffix (path, ".svg");
}

static OcDocument *
open_picture (GBytes *bytes, const char *path, GError **error)
{
  g_autofree char *text = oc_png_is_one (bytes)
                              ? oc_png_dup_document (bytes)
                              : oc_svg_dup_document (g_bytes_get_data (bytes, NULL));

  if (text != NULL)
    return oc_document_parse (text, strlen (text), path, error);

  g_set_error (error, OC_ERROR, OC_ERROR_INPUT,
               _ ("“%s” carries no document: it is damaged, or Orbitscope did not export it, or "
                  "another program has saved it since"),
               path);
  return NULL;
}

/* A model whose name does not say what it is. */
static OcModel *
read_model (GBytes *bytes, const char *path, GError **error)
{
  gsize length;
  const char *text = g_bytes_get_data (bytes, &length);
  gboolean is_text = g_utf8_validate_len (text, length, NULL) && length <= OC_MAX_FILE_BYTES;

  if (is_text && g_regex_match_simple (XPPAUT_LINE, text, G_REGEX_MULTILINE | G_REGEX_CASELESS, 0))
    return oc_model_parse (text, OC_LANGUAGE_XPPAUT, path, NULL, error);
  if (g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return oc_model_load (path, error);
  if (is_text)
    return oc_model_parse (text, OC_LANGUAGE_MODEL, path, NULL, error);

  g_set_error (error, OC_ERROR, OC_ERROR_INPUT,
               _ ("“%s” is neither a model in UTF-8, nor a document, nor a picture"), path);
  return NULL;
}

static OcDocument *
open_by_content (const char *path, OcOrigin *out_origin, GError **error)
{
  g_autoptr (GBytes) bytes =
      oc_file_read (path, is_named_as_picture (path) ? LARGEST_PICTURE : LARGEST_UNKNOWN, error);
  const char *text;
  gsize length;

  if (bytes == NULL)
    return NULL;

  text = g_bytes_get_data (bytes, &length);
  if (is_named_as_picture (path) || oc_png_is_one (bytes) || oc_svg_is_one (text))
    {
      *out_origin = OC_ORIGIN_PICTURE;
      return open_picture (bytes, path, error);
    }
  if (oc_file_has_suffix (path, OC_DOCUMENT_SUFFIX)
      || text[strspn (text, "\xef\xbb\xbf \t\r\n")] == '{')
    {
      *out_origin = OC_ORIGIN_DOCUMENT;
      return oc_document_parse (text, length, path, error);
    }
  return wrap_model (read_model (bytes, path, error));
}

OcDocument *
oc_open (const char *name, OcOrigin *out_origin, GError **error)
{
  gboolean looks_like_id = strpbrk (name, "./") == NULL;
  OcOrigin unwanted;

  if (out_origin == NULL)
    out_origin = &unwanted;

  /* A word that is neither an id nor a file gets the message that lists the ids. */
  if (looks_like_id && (is_builtin (name) || !g_file_test (name, G_FILE_TEST_EXISTS)))
    {
      *out_origin = OC_ORIGIN_BUILTIN;
      return wrap_model (oc_model_new_builtin (name, error));
    }

  *out_origin = OC_ORIGIN_MODEL;
  if (oc_file_has_suffix (name, ".model") || oc_file_has_suffix (name, ".ode"))
    return wrap_model (oc_model_load (name, error));
  return open_by_content (name, out_origin, error);
}
