#include "eval/jit/oc-compile-policy.h"

static gpointer
read_environment (gpointer unused)
{
  static int policy = OC_COMPILE_BACKGROUND;
  const char *word = g_getenv ("ORBITSCOPE_COMPILE");

  if (g_strcmp0 (word, "never") == 0)
    policy = OC_COMPILE_NEVER;
  else if (g_strcmp0 (word, "always") == 0)
    policy = OC_COMPILE_ALWAYS;
  return &policy;
}

static int *
locate_policy (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, read_environment, NULL);
}

OcCompilePolicy
oc_compile_policy_get (void)
{
  return g_atomic_int_get (locate_policy ());
}

void
oc_compile_policy_set (OcCompilePolicy policy)
{
  g_atomic_int_set (locate_policy (), policy);
}
