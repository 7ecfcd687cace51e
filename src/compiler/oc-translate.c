/* From instructions to GCC's trees. Each stretch of plain arithmetic becomes one loop over the
 * lanes, with its temporaries in registers. Anything else is handed back to the interpreter, so
 * that no function is written twice and none can round differently. */

#include "compiler/oc-translate.h"

#include "eval/oc-lanes.h"

typedef struct
{
  const OcCompileRequest *request;
  gcc_jit_context *context;
  gcc_jit_function *function;
  gcc_jit_block *block; /* where statements go */
  gcc_jit_type *size_type;
  gcc_jit_type *count_type;
  gcc_jit_type *value_type; /* a number or a vector */
  gcc_jit_type *bits_type;  /* whole numbers of the same size */

  gcc_jit_rvalue *banks;
  gcc_jit_rvalue *n_lanes;
  gcc_jit_rvalue *instructions;
  gcc_jit_rvalue *interpret;

  gcc_jit_lvalue *bases[OC_N_BANKS]; /* each bank, as an array of values */
  gcc_jit_lvalue *column;            /* which vector of a row the loop is at */
  gcc_jit_lvalue *faults;            /* the lanes that have broken a fence */
  GHashTable *values;                /* cell -> rvalue, for those that this stretch has met */
} Translator;

static gpointer
key_of (OcCell cell)
{
  return GSIZE_TO_POINTER ((gsize) cell.index * OC_N_BANKS + cell.bank);
}

static gcc_jit_rvalue *
number (Translator *self, gcc_jit_type *type, long value)
{
  return gcc_jit_context_new_rvalue_from_long (self->context, type, value);
}

static gcc_jit_rvalue *
operate (Translator *self, gcc_jit_rvalue *a, enum gcc_jit_binary_op op, gcc_jit_rvalue *b)
{
  return gcc_jit_context_new_binary_op (self->context, NULL, op, gcc_jit_rvalue_get_type (a), a, b);
}

static gcc_jit_lvalue *
element (Translator *self, gcc_jit_rvalue *array, gcc_jit_rvalue *index)
{
  return gcc_jit_context_new_array_access (self->context, NULL, array, index);
}

static gcc_jit_lvalue *
new_local (Translator *self, gcc_jit_type *type, gcc_jit_rvalue *value)
{
  gcc_jit_lvalue *local = gcc_jit_function_new_local (self->function, NULL, type, "local");

  gcc_jit_block_add_assignment (self->block, NULL, local, value);
  return local;
}

static gcc_jit_lvalue *
locate (Translator *self, OcCell cell)
{
  guint lanes = self->request->vector_lanes;
  long first = (long) cell.index * (lanes == 1 ? 1 : OC_LANES / lanes);
  gcc_jit_lvalue *column = element (self, gcc_jit_lvalue_as_rvalue (self->bases[cell.bank]),
                                    gcc_jit_lvalue_as_rvalue (self->column));

  return element (self, gcc_jit_lvalue_get_address (column, NULL),
                  number (self, self->size_type, first));
}

static gcc_jit_rvalue *
remember (Translator *self, OcCell cell, gcc_jit_rvalue *value)
{
  value = gcc_jit_lvalue_as_rvalue (new_local (self, self->value_type, value));
  g_hash_table_insert (self->values, key_of (cell), value);
  return value;
}

/* Once in a stretch: GCC cannot know that storing the outputs leaves the inputs alone. */
static gcc_jit_rvalue *
read_cell (Translator *self, OcCell cell)
{
  gcc_jit_rvalue *value = g_hash_table_lookup (self->values, key_of (cell));

  return value != NULL ? value
                       : remember (self, cell, gcc_jit_lvalue_as_rvalue (locate (self, cell)));
}

/* libgccjit 12 has no square root of a vector. */
static gcc_jit_rvalue *
square_root (Translator *self, gcc_jit_rvalue *a)
{
  guint lanes = self->request->vector_lanes;
  gcc_jit_lvalue *root = new_local (self, self->value_type, a);
  const char *text = lanes == 1 ? "sqrtsd %0, %0" : lanes == 2 ? "sqrtpd %0, %0" : "vsqrtpd %0, %0";

  gcc_jit_extended_asm_add_output_operand (gcc_jit_block_add_extended_asm (self->block, NULL, text),
                                           NULL, "+v", root);
  return gcc_jit_lvalue_as_rvalue (root);
}

static gcc_jit_rvalue *
translate_op (Translator *self, OcOp op, gcc_jit_rvalue *a, gcc_jit_rvalue *b)
{
  switch (op)
    {
    case OC_OP_NEGATE:
      return gcc_jit_context_new_unary_op (self->context, NULL, GCC_JIT_UNARY_OP_MINUS,
                                           self->value_type, a);
    case OC_OP_SQRT:
      return square_root (self, a);
    case OC_OP_ADD:
      return operate (self, a, GCC_JIT_BINARY_OP_PLUS, b);
    case OC_OP_SUBTRACT:
      return operate (self, a, GCC_JIT_BINARY_OP_MINUS, b);
    case OC_OP_MULTIPLY:
      return operate (self, a, GCC_JIT_BINARY_OP_MULT, b);
    case OC_OP_DIVIDE:
      return operate (self, a, GCC_JIT_BINARY_OP_DIVIDE, b);
    default:
      return a;
    }
}

static gcc_jit_rvalue *
translate_sequel (Translator *self, OcSequel sequel, gcc_jit_rvalue *r, gcc_jit_rvalue *c)
{
  switch (sequel)
    {
    case OC_SEQUEL_ADD:
      return translate_op (self, OC_OP_ADD, r, c);
    case OC_SEQUEL_SUBTRACT:
      return translate_op (self, OC_OP_SUBTRACT, r, c);
    case OC_SEQUEL_SUBTRACT_FROM:
      return translate_op (self, OC_OP_SUBTRACT, c, r);
    case OC_SEQUEL_MULTIPLY:
      return translate_op (self, OC_OP_MULTIPLY, r, c);
    default:
      return r;
    }
}

/* Whether the result of instruction @which is an output, or is read at or after @end. */
static gboolean
outlives (const OcCompileRequest *request, guint which, guint end)
{
  OcCell cell = request->instructions[which].result;

  if (cell.bank != OC_BANK_WORK)
    return TRUE;
  for (guint i = which + 1; i < request->n_instructions; i++)
    {
      const OcInstruction *later = &request->instructions[i];

      for (guint k = 0; i >= end && k < G_N_ELEMENTS (later->operands); k++)
        if (key_of (later->operands[k]) == key_of (cell))
          return TRUE;
      if (key_of (later->result) == key_of (cell))
        break;
    }
  return FALSE;
}

static void
translate_stretch (Translator *self, guint first, guint end)
{
  g_hash_table_remove_all (self->values);
  for (guint i = first; i < end; i++)
    {
      const OcInstruction *instruction = &self->request->instructions[i];
      const OcCell *operands = instruction->operands;
      gcc_jit_rvalue *value = translate_op (self, instruction->op, read_cell (self, operands[0]),
                                            read_cell (self, operands[1]));

      value = translate_sequel (self, instruction->sequel, value, read_cell (self, operands[2]));
      value = remember (self, instruction->result, value);
      if (outlives (self->request, i, end))
        gcc_jit_block_add_assignment (self->block, NULL, locate (self, instruction->result), value);
    }
}

static gcc_jit_rvalue *
splat (Translator *self, double value)
{
  gcc_jit_type *real = gcc_jit_context_get_type (self->context, GCC_JIT_TYPE_DOUBLE);
  gcc_jit_rvalue *lanes[OC_LANE_GROUP];

  for (guint i = 0; i < self->request->vector_lanes; i++)
    lanes[i] = gcc_jit_context_new_rvalue_from_double (self->context, real, value);
  return gcc_jit_context_new_rvalue_from_vector (self->context, NULL, self->value_type,
                                                 self->request->vector_lanes, lanes);
}

/* As oc_vector_flag_outside(). */
static gcc_jit_rvalue *
flag_outside (Translator *self, gcc_jit_rvalue *x, OcRange fence)
{
  gcc_jit_type *bits = self->bits_type;
  gcc_jit_rvalue *above_min = translate_op (self, OC_OP_ADD, x, splat (self, 0 - fence.min));
  gcc_jit_rvalue *above_max = translate_op (self, OC_OP_SUBTRACT, x, splat (self, fence.max));

  above_min = gcc_jit_context_new_bitcast (self->context, NULL, above_min, bits);
  above_max = gcc_jit_context_new_bitcast (self->context, NULL, above_max, bits);
  return operate (self, above_min, GCC_JIT_BINARY_OP_BITWISE_OR,
                  gcc_jit_context_new_unary_op (self->context, NULL,
                                                GCC_JIT_UNARY_OP_BITWISE_NEGATE, bits, above_max));
}

/* As oc_vector_get_signs(). */
static gcc_jit_rvalue *
get_signs (Translator *self, gcc_jit_rvalue *a)
{
  guint lanes = self->request->vector_lanes;
  gcc_jit_lvalue *signs = new_local (self, self->size_type, number (self, self->size_type, 0));
  const char *text = lanes == 8   ? "vpmovq2m %1, %%k1; kmovb %%k1, %k0"
                     : lanes == 4 ? "vmovmskpd %1, %k0"
                                  : "movmskpd %1, %k0";
  gcc_jit_extended_asm *statement = gcc_jit_block_add_extended_asm (self->block, NULL, text);

  gcc_jit_extended_asm_add_output_operand (statement, NULL, "=r", signs);
  gcc_jit_extended_asm_add_input_operand (statement, NULL, "v", a);
  if (lanes == 8)
    gcc_jit_extended_asm_add_clobber (statement, "k1");
  return gcc_jit_lvalue_as_rvalue (signs);
}

/* In the last loop, where the new state is mostly still in registers. */
static void
check_fences (Translator *self)
{
  gcc_jit_rvalue *flags = NULL;
  gcc_jit_rvalue *first_lane =
      operate (self, gcc_jit_lvalue_as_rvalue (self->column), GCC_JIT_BINARY_OP_MULT,
               number (self, self->size_type, self->request->vector_lanes));

  for (guint i = 0; i < self->request->n_fences; i++)
    {
      gcc_jit_rvalue *flag =
          flag_outside (self, read_cell (self, (OcCell){ OC_BANK_F, i }), self->request->fences[i]);

      flags = flags != NULL ? operate (self, flags, GCC_JIT_BINARY_OP_BITWISE_OR, flag) : flag;
    }
  gcc_jit_block_add_assignment_op (
      self->block, NULL, self->faults, GCC_JIT_BINARY_OP_BITWISE_OR,
      operate (self, get_signs (self, flags), GCC_JIT_BINARY_OP_LSHIFT, first_lane));
}

static void
translate_loop (Translator *self, guint first, guint end)
{
  gcc_jit_block *body = gcc_jit_function_new_block (self->function, NULL);
  gcc_jit_block *after = gcc_jit_function_new_block (self->function, NULL);
  gcc_jit_rvalue *n_columns = operate (
      self, gcc_jit_context_new_cast (self->context, NULL, self->n_lanes, self->size_type),
      GCC_JIT_BINARY_OP_DIVIDE, number (self, self->size_type, self->request->vector_lanes));
  gcc_jit_rvalue *more =
      gcc_jit_context_new_comparison (self->context, NULL, GCC_JIT_COMPARISON_LT,
                                      gcc_jit_lvalue_as_rvalue (self->column), n_columns);

  gcc_jit_block_add_assignment (self->block, NULL, self->column, number (self, self->size_type, 0));
  gcc_jit_block_end_with_jump (self->block, NULL, body);
  self->block = body;
  translate_stretch (self, first, end);
  if (end == self->request->n_instructions && self->request->n_fences > 0)
    check_fences (self);
  gcc_jit_block_add_assignment_op (body, NULL, self->column, GCC_JIT_BINARY_OP_PLUS,
                                   number (self, self->size_type, 1));
  gcc_jit_block_end_with_conditional (body, NULL, more, body, after);
  self->block = after;
}

static void
hand_back (Translator *self, guint first, guint end)
{
  gcc_jit_rvalue *offset = number (self, self->size_type, first * sizeof (OcInstruction));
  gcc_jit_rvalue *arguments[] = {
    self->banks,
    self->n_lanes,
    gcc_jit_lvalue_get_address (element (self, self->instructions, offset), NULL),
    number (self, self->count_type, end - first),
  };

  gcc_jit_block_add_eval (
      self->block, NULL,
      gcc_jit_context_new_call_through_ptr (self->context, NULL, self->interpret,
                                            G_N_ELEMENTS (arguments), arguments));
}

/* As an OcCompiledFunc, but with the instructions as bytes. */
static void
declare_function (Translator *self)
{
  gcc_jit_context *context = self->context;
  gcc_jit_type *nothing = gcc_jit_context_get_type (context, GCC_JIT_TYPE_VOID);
  gcc_jit_type *banks = gcc_jit_type_get_pointer (gcc_jit_type_get_pointer (self->value_type));
  gcc_jit_type *bytes =
      gcc_jit_type_get_pointer (gcc_jit_context_get_type (context, GCC_JIT_TYPE_CHAR));
  gcc_jit_type *takes[] = { banks, self->count_type, bytes, self->count_type };
  gcc_jit_type *interpret = gcc_jit_context_new_function_ptr_type (
      context, NULL, nothing, G_N_ELEMENTS (takes), takes, FALSE);
  gcc_jit_param *parameters[] = {
    gcc_jit_context_new_param (context, NULL, banks, "banks"),
    gcc_jit_context_new_param (context, NULL, self->count_type, "n_lanes"),
    gcc_jit_context_new_param (context, NULL, bytes, "instructions"),
    gcc_jit_context_new_param (context, NULL, interpret, "interpret"),
  };

  self->function = gcc_jit_context_new_function (context, NULL, GCC_JIT_FUNCTION_EXPORTED,
                                                 self->size_type, OC_COMPILED_SYMBOL,
                                                 G_N_ELEMENTS (parameters), parameters, FALSE);
  self->block = gcc_jit_function_new_block (self->function, NULL);
  self->banks = gcc_jit_param_as_rvalue (parameters[0]);
  self->n_lanes = gcc_jit_param_as_rvalue (parameters[1]);
  self->instructions = gcc_jit_param_as_rvalue (parameters[2]);
  self->interpret = gcc_jit_param_as_rvalue (parameters[3]);
}

static void
declare_locals (Translator *self)
{
  self->column = new_local (self, self->size_type, number (self, self->size_type, 0));
  self->bits_type = gcc_jit_type_get_vector (self->size_type, self->request->vector_lanes);
  self->faults = new_local (self, self->size_type, number (self, self->size_type, 0));
  for (guint bank = 0; bank < OC_N_BANKS; bank++)
    {
      gcc_jit_lvalue *base = element (self, self->banks, number (self, self->size_type, bank));

      self->bases[bank] = new_local (self, gcc_jit_type_get_pointer (self->value_type),
                                     gcc_jit_lvalue_as_rvalue (base));
    }
}

void
oc_translate (gcc_jit_context *context, const OcCompileRequest *request)
{
  g_autoptr (GHashTable) values = g_hash_table_new (NULL, NULL);
  gcc_jit_type *real = gcc_jit_context_get_type (context, GCC_JIT_TYPE_DOUBLE);
  guint lanes = request->vector_lanes, end = 0;
  Translator self = {
    .request = request,
    .context = context,
    .size_type = gcc_jit_context_get_type (context, GCC_JIT_TYPE_SIZE_T),
    .count_type = gcc_jit_context_get_type (context, GCC_JIT_TYPE_UNSIGNED_INT),
    .value_type = lanes == 1 ? real : gcc_jit_type_get_vector (real, lanes),
    .values = values,
  };

  declare_function (&self);
  declare_locals (&self);
  for (guint first = 0; first < request->n_instructions; first = end)
    {
      gboolean plain = oc_instruction_is_plain (&request->instructions[first]);

      while (end < request->n_instructions
             && oc_instruction_is_plain (&request->instructions[end]) == plain)
        end++;
      if (!plain)
        hand_back (&self, first, end);
      else if (lanes == 1)
        translate_stretch (&self, first, end);
      else
        translate_loop (&self, first, end);
    }
  if (request->n_fences > 0 && !oc_instruction_is_plain (&request->instructions[end - 1]))
    translate_loop (&self, end, end);
  gcc_jit_block_end_with_return (self.block, NULL, gcc_jit_lvalue_as_rvalue (self.faults));
}
