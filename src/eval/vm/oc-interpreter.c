#include "eval/vm/oc-interpreter.h"

#include "eval/vm/oc-execute.h"

OC_INLINE double *
locate (void *const *banks, OcCell cell)
{
  return (double *) banks[cell.bank] + cell.index;
}

/* A point runs as a narrow vector, which costs no more than a number and has a lane's bits. */
void
oc_interpret_point (void *const *banks, guint n_lanes, const OcInstruction *instructions,
                    guint n_instructions)
{
  for (guint i = 0; i < n_instructions; i++)
    {
      const OcInstruction *instruction = &instructions[i];
      OcVector a = oc_vector_splat (*locate (banks, instruction->operands[0]));
      OcVector b = oc_vector_splat (*locate (banks, instruction->operands[1]));
      OcVector c = { *locate (banks, instruction->operands[2]) }; /* 0 slows no function here */
      OcVector result;

      oc_execute (instruction, &result, &a, &b, &c, 1, 1);
      *locate (banks, instruction->result) = result[0];
    }
}
