#include "fuzz.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  fuzz_check_model (data, size, OC_LANGUAGE_XPPAUT);
  return 0;
}
