#pragma once

#include "model/graph/oc-graph.h"

G_BEGIN_DECLS

/* A tape works on cells: a number each for one point, a row each for lanes. They lie in banks,
 * so that it reads and writes its caller's arrays where they are. */
typedef enum
{
  OC_BANK_WORK, /* constants, hoisted values and temporaries */
  OC_BANK_PARAMETERS,
  OC_BANK_TIME,
  OC_BANK_STATE,
  OC_BANK_F,
  OC_BANK_SLOPES,
  OC_N_BANKS
} OcBank;

typedef struct
{
  guint32 bank;
  guint32 index;
} OcCell;

/* A second operation that is fused to a sum, difference, product or quotient r, with the third
 * operand c. It saves a store and a load; both operations still round. */
typedef enum
{
  OC_SEQUEL_NONE,
  OC_SEQUEL_ADD,           /* r + c */
  OC_SEQUEL_SUBTRACT,      /* r - c */
  OC_SEQUEL_SUBTRACT_FROM, /* c - r */
  OC_SEQUEL_MULTIPLY,      /* r * c */
} OcSequel;

/* No leaf is ever an instruction, so this one's number is free to mean a copy. */
#define OC_OP_COPY OC_OP_VARIABLE

typedef struct
{
  OcOp op;
  OcSequel sequel;
  OcCell result;
  OcCell operands[3];  /* those that are not needed repeat the first */
  gboolean is_forcing; /* see oc_tape_mark_forcing() */
} OcInstruction;

/* Whether it is plain arithmetic, which the compiler turns into machine code. */
static inline gboolean
oc_instruction_is_plain (const OcInstruction *instruction)
{
  switch (instruction->op)
    {
    case OC_OP_COPY:
    case OC_OP_NEGATE:
    case OC_OP_ADD:
    case OC_OP_SUBTRACT:
    case OC_OP_MULTIPLY:
    case OC_OP_DIVIDE:
    case OC_OP_SQRT:
      return TRUE;
    default:
      return FALSE;
    }
}

/* Runs instructions on the first @n_lanes lanes, a multiple of OC_LANE_GROUP; a point has one. */
typedef void (*OcInterpretFunc) (void *const *banks, guint n_lanes,
                                 const OcInstruction *instructions, guint n_instructions);

/* Machine code for @instructions. It hands to @interpret those that are not plain arithmetic. On
 * rows it also does the work of an OcRowCheckFunc on OC_BANK_F, with its tape's fences. */
typedef guint64 (*OcCompiledFunc) (void *const *banks, guint n_lanes,
                                   const OcInstruction *instructions, OcInterpretFunc interpret);

/* Takes @n_steps of a map, at least one, on all lanes: from OC_BANK_STATE to OC_BANK_F, with the
 * state after each step in the rows of @record. Or it extends @extremes: a row of least values for
 * each variable, and then the greatest. One or both are NULL. Returns the lanes that may have
 * broken a fence on the way: all that did, and any that met a value that it is not made for. */
typedef guint64 (*OcBurstFunc) (void *const *banks, guint n_steps, void *record, void *extremes);

typedef struct
{
  OcCompiledFunc run;
  OcBurstFunc burst; /* NULL but for the rows of a small map: see oc-translate-burst.c */
} OcCompiled;

G_END_DECLS
