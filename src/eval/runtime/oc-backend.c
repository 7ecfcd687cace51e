#include "eval/runtime/oc-backend.h"

static OcBackend
widest_supported (void)
{
#ifdef __x86_64__
  if (__builtin_cpu_supports ("avx512f") && __builtin_cpu_supports ("avx512dq"))
    return OC_BACKEND_AVX512;
  if (__builtin_cpu_supports ("avx2") && __builtin_cpu_supports ("fma"))
    return OC_BACKEND_AVX2;
#endif
  return OC_BACKEND_BASELINE;
}

static gpointer
choose (gpointer unused)
{
  OcBackend widest = widest_supported ();

  for (OcBackend backend = OC_BACKEND_BASELINE; backend < widest; backend++)
    if (g_strcmp0 (g_getenv ("ORBITSCOPE_BACKEND"), oc_backend_get_name (backend)) == 0)
      return GUINT_TO_POINTER (backend);
  return GUINT_TO_POINTER (widest);
}

OcBackend
oc_backend_get (void)
{
  static GOnce once = G_ONCE_INIT;

  return GPOINTER_TO_UINT (g_once (&once, choose, NULL));
}

const char *
oc_backend_get_name (OcBackend backend)
{
  static const char *const names[] = { "baseline", "avx2", "avx512" };

  return names[backend];
}
