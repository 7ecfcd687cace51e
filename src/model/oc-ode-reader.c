#include "model/oc-model-private.h"

gboolean
oc_syntax_read_ode (OcSyntax *self, const char *text, const char *name)
{
  return oc_syntax_fail (self, (OcSpan){ 1, 1, 1 }, "Not read yet");
}
