#include "eval/vm/oc-execute.h"
#include "eval/vm/oc-interpreter.h"

OC_INLINE OcVector *
locate (void *const *banks, OcCell cell)
{
  return (OcVector *) ((OcRow *) banks[cell.bank] + cell.index);
}

OC_INLINE void
run (void *const *banks, guint n_lanes, const OcInstruction *instructions, guint n_instructions)
{
  for (guint i = 0; i < n_instructions; i++)
    {
      const OcCell *operands = instructions[i].operands;

      oc_execute (&instructions[i], locate (banks, instructions[i].result),
                  locate (banks, operands[0]), locate (banks, operands[1]),
                  locate (banks, operands[2]), n_lanes / OC_VECTOR_LANES, OC_VECTOR_LANES);
    }
}

static void
interpret (void *const *banks, guint n_lanes, const OcInstruction *instructions,
           guint n_instructions)
{
  /* Full rows get a copy of their own, with its loops unrolled. */
  if (n_lanes >= OC_LANES)
    run (banks, OC_LANES, instructions, n_instructions);
  else
    run (banks, n_lanes, instructions, n_instructions);
}

const OcInterpretFunc OC_KERNEL (oc_interpret_rows) = interpret;
