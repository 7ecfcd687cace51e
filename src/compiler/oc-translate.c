/* From instructions to GCC's trees. Each stretch of plain arithmetic becomes one loop over the
 * lanes, with its temporaries in registers. Anything else is handed back to the interpreter, so
 * that no function is written twice and none can round differently. A map that is all plain
 * arithmetic also gets a leap: a loop over many steps, with the state in registers. */

#include "compiler/oc-translate.h"

#include "eval/oc-lanes.h"

#include <float.h>

/* A leap takes this many vectors at most through its steps together, to hide their latencies. */
#define MAX_CHAINS 8

/* With more instructions in all its chains, compiling takes longer than it is worth. */
#define MAX_LEAP_INSTRUCTIONS 400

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
  gcc_jit_type *banks_type;

  gcc_jit_lvalue *bases[OC_N_BANKS]; /* each bank, as an array of values */
  gcc_jit_lvalue *column;            /* which vector of a row the loop is at */
  guint chain;                       /* how many vectors after that one statements are about */
  gcc_jit_lvalue *faults;            /* the lanes that have broken a fence */
  GHashTable *values;                /* cell -> rvalue, for those that this stretch has met */
} Translator;

/* The parameters of an OcCompiledFunc, and those of an OcLeapFunc. */
enum
{
  BANKS,
  N_LANES,
  INSTRUCTIONS,
  INTERPRET,
  N_STEPS = BANKS + 1,
  RECORD,
};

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
argument (Translator *self, int index)
{
  return gcc_jit_param_as_rvalue (gcc_jit_function_get_param (self->function, index));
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

static void
assign (Translator *self, gcc_jit_lvalue *place, gcc_jit_rvalue *value)
{
  gcc_jit_block_add_assignment (self->block, NULL, place, value);
}

static gcc_jit_lvalue *
new_local (Translator *self, gcc_jit_type *type, gcc_jit_rvalue *value)
{
  gcc_jit_lvalue *local = gcc_jit_function_new_local (self->function, NULL, type, "local");

  assign (self, local, value);
  return local;
}

static long
count_columns (const OcCompileRequest *request)
{
  return request->vector_lanes == 1 ? 1 : OC_LANES / request->vector_lanes;
}

static gcc_jit_lvalue *
locate_in (Translator *self, gcc_jit_lvalue *rows, guint row)
{
  gcc_jit_lvalue *column =
      element (self, gcc_jit_lvalue_as_rvalue (rows), gcc_jit_lvalue_as_rvalue (self->column));

  return element (
      self, gcc_jit_lvalue_get_address (column, NULL),
      number (self, self->size_type, row * count_columns (self->request) + self->chain));
}

static gcc_jit_lvalue *
locate (Translator *self, OcCell cell)
{
  /* A constant is the same in every column, so one register can serve them all. */
  if (cell.bank == OC_BANK_WORK && cell.index < self->request->n_constants)
    return element (self, gcc_jit_lvalue_as_rvalue (self->bases[cell.bank]),
                    number (self, self->size_type, cell.index * count_columns (self->request)));
  return locate_in (self, self->bases[cell.bank], cell.index);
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

static gcc_jit_rvalue *
translate_instruction (Translator *self, const OcInstruction *instruction)
{
  const OcCell *operands = instruction->operands;
  gcc_jit_rvalue *value = translate_op (self, instruction->op, read_cell (self, operands[0]),
                                        read_cell (self, operands[1]));

  value = translate_sequel (self, instruction->sequel, value, read_cell (self, operands[2]));
  return remember (self, instruction->result, value);
}

static void
translate_stretch (Translator *self, guint first, guint end)
{
  g_hash_table_remove_all (self->values);
  for (guint i = first; i < end; i++)
    {
      const OcInstruction *instruction = &self->request->instructions[i];
      gcc_jit_rvalue *value = translate_instruction (self, instruction);

      if (outlives (self->request, i, end))
        assign (self, locate (self, instruction->result), value);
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

static gcc_jit_rvalue *
as_bits (Translator *self, gcc_jit_rvalue *a)
{
  return gcc_jit_context_new_bitcast (self->context, NULL, a, self->bits_type);
}

/* As oc_vector_flag_outside(). */
static gcc_jit_rvalue *
flag_outside (Translator *self, gcc_jit_rvalue *x, OcRange fence)
{
  gcc_jit_rvalue *above_min = translate_op (self, OC_OP_ADD, x, splat (self, 0 - fence.min));
  gcc_jit_rvalue *above_max = translate_op (self, OC_OP_SUBTRACT, x, splat (self, fence.max));

  return operate (self, as_bits (self, above_min), GCC_JIT_BINARY_OP_BITWISE_OR,
                  gcc_jit_context_new_unary_op (self->context, NULL,
                                                GCC_JIT_UNARY_OP_BITWISE_NEGATE, self->bits_type,
                                                as_bits (self, above_max)));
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

/* Adds to the faults the lanes that have a sign in @flags, or whose new state breaks a fence. */
static void
check_fences (Translator *self, gcc_jit_rvalue *flags)
{
  gcc_jit_rvalue *column =
      operate (self, gcc_jit_lvalue_as_rvalue (self->column), GCC_JIT_BINARY_OP_PLUS,
               number (self, self->size_type, self->chain));
  gcc_jit_rvalue *first_lane =
      operate (self, column, GCC_JIT_BINARY_OP_MULT,
               number (self, self->size_type, self->request->vector_lanes));

  for (guint i = 0; i < self->request->n_fences; i++)
    flags = operate (
        self, flags, GCC_JIT_BINARY_OP_BITWISE_OR,
        flag_outside (self, read_cell (self, (OcCell){ OC_BANK_F, i }), self->request->fences[i]));
  gcc_jit_block_add_assignment_op (
      self->block, NULL, self->faults, GCC_JIT_BINARY_OP_BITWISE_OR,
      operate (self, get_signs (self, flags), GCC_JIT_BINARY_OP_LSHIFT, first_lane));
}

/* Returns the first block of the loop's body, which runs at least once. */
static gcc_jit_block *
begin_loop (Translator *self, gcc_jit_lvalue *counter)
{
  gcc_jit_block *body = gcc_jit_function_new_block (self->function, NULL);

  assign (self, counter, number (self, self->size_type, 0));
  gcc_jit_block_end_with_jump (self->block, NULL, body);
  self->block = body;
  return body;
}

static void
end_loop (Translator *self, gcc_jit_block *body, gcc_jit_lvalue *counter, guint stride,
          gcc_jit_rvalue *end)
{
  gcc_jit_block *after = gcc_jit_function_new_block (self->function, NULL);
  gcc_jit_rvalue *more = gcc_jit_context_new_comparison (
      self->context, NULL, GCC_JIT_COMPARISON_LT, gcc_jit_lvalue_as_rvalue (counter),
      gcc_jit_context_new_cast (self->context, NULL, end, self->size_type));

  gcc_jit_block_add_assignment_op (self->block, NULL, counter, GCC_JIT_BINARY_OP_PLUS,
                                   number (self, self->size_type, stride));
  gcc_jit_block_end_with_conditional (self->block, NULL, more, body, after);
  self->block = after;
}

static void
begin_function (Translator *self, const char *name, gcc_jit_param **parameters, int n_parameters)
{
  self->function =
      gcc_jit_context_new_function (self->context, NULL, GCC_JIT_FUNCTION_EXPORTED, self->size_type,
                                    name, n_parameters, parameters, FALSE);
  self->block = gcc_jit_function_new_block (self->function, NULL);
  self->column = new_local (self, self->size_type, number (self, self->size_type, 0));
  self->faults = new_local (self, self->size_type, number (self, self->size_type, 0));
  for (guint bank = 0; bank < OC_N_BANKS; bank++)
    {
      gcc_jit_lvalue *base =
          element (self, argument (self, BANKS), number (self, self->size_type, bank));

      self->bases[bank] = new_local (self, gcc_jit_type_get_pointer (self->value_type),
                                     gcc_jit_lvalue_as_rvalue (base));
    }
}

static void
end_function (Translator *self)
{
  gcc_jit_block_end_with_return (self->block, NULL, gcc_jit_lvalue_as_rvalue (self->faults));
}

/* One run of the tape. */

static void
translate_loop (Translator *self, guint first, guint end)
{
  gcc_jit_block *body = begin_loop (self, self->column);

  translate_stretch (self, first, end);

  /* In the last loop, where the new state is mostly still in registers. */
  if (end == self->request->n_instructions && self->request->n_fences > 0)
    check_fences (self, as_bits (self, splat (self, 0)));
  end_loop (self, body, self->column, 1,
            operate (self, argument (self, N_LANES), GCC_JIT_BINARY_OP_DIVIDE,
                     number (self, self->count_type, self->request->vector_lanes)));
}

static void
hand_back (Translator *self, guint first, guint end)
{
  gcc_jit_rvalue *offset = number (self, self->size_type, first * sizeof (OcInstruction));
  gcc_jit_rvalue *arguments[] = {
    argument (self, BANKS),
    argument (self, N_LANES),
    gcc_jit_lvalue_get_address (element (self, argument (self, INSTRUCTIONS), offset), NULL),
    number (self, self->count_type, end - first),
  };

  gcc_jit_block_add_eval (
      self->block, NULL,
      gcc_jit_context_new_call_through_ptr (self->context, NULL, argument (self, INTERPRET),
                                            G_N_ELEMENTS (arguments), arguments));
}

/* As an OcCompiledFunc, but with the instructions as bytes. */
static void
begin_run (Translator *self)
{
  gcc_jit_context *context = self->context;
  gcc_jit_type *nothing = gcc_jit_context_get_type (context, GCC_JIT_TYPE_VOID);
  gcc_jit_type *bytes =
      gcc_jit_type_get_pointer (gcc_jit_context_get_type (context, GCC_JIT_TYPE_CHAR));
  gcc_jit_type *takes[] = { self->banks_type, self->count_type, bytes, self->count_type };
  gcc_jit_type *interpret = gcc_jit_context_new_function_ptr_type (
      context, NULL, nothing, G_N_ELEMENTS (takes), takes, FALSE);
  gcc_jit_param *parameters[] = {
    [BANKS] = gcc_jit_context_new_param (context, NULL, self->banks_type, "banks"),
    [N_LANES] = gcc_jit_context_new_param (context, NULL, self->count_type, "n_lanes"),
    [INSTRUCTIONS] = gcc_jit_context_new_param (context, NULL, bytes, "instructions"),
    [INTERPRET] = gcc_jit_context_new_param (context, NULL, interpret, "interpret"),
  };

  begin_function (self, OC_RUN_SYMBOL, parameters, G_N_ELEMENTS (parameters));
}

static void
translate_run (Translator *self)
{
  const OcCompileRequest *request = self->request;
  guint end = 0;

  begin_run (self);
  for (guint first = 0; first < request->n_instructions; first = end)
    {
      gboolean plain = oc_instruction_is_plain (&request->instructions[first]);

      while (end < request->n_instructions
             && oc_instruction_is_plain (&request->instructions[end]) == plain)
        end++;
      if (!plain)
        hand_back (self, first, end);
      else if (request->vector_lanes == 1)
        translate_stretch (self, first, end);
      else
        translate_loop (self, first, end);
    }
  if (request->n_fences > 0 && !oc_instruction_is_plain (&request->instructions[end - 1]))
    translate_loop (self, end, end);
  end_function (self);
}

/* The leap. */

/* One vector of lanes on its way through the steps. */
typedef struct
{
  gcc_jit_lvalue *state[OC_MAX_VARIABLES];
  gcc_jit_lvalue *flags; /* as from flag_outside(), for all the steps so far */
} Chain;

/* The variables that, once infinite or NaN, make some variable so at the next step. Plain
 * arithmetic passes that on from every operand but a divisor. */
static guint32
find_contagious (const OcCompileRequest *request)
{
  g_autoptr (GHashTable) sources = g_hash_table_new (NULL, NULL); /* cell -> such variables */
  guint32 contagious = 0;

  for (guint i = 0; i < request->n_fences; i++)
    g_hash_table_insert (sources, key_of ((OcCell){ OC_BANK_STATE, i }),
                         GUINT_TO_POINTER (1U << i));

  for (guint i = 0; i < request->n_instructions; i++)
    {
      const OcInstruction *instruction = &request->instructions[i];
      guint32 variables = 0;

      for (guint k = 0; k < G_N_ELEMENTS (instruction->operands); k++)
        if (k != 1 || instruction->op != OC_OP_DIVIDE)
          variables |=
              GPOINTER_TO_UINT (g_hash_table_lookup (sources, key_of (instruction->operands[k])));
      g_hash_table_insert (sources, key_of (instruction->result), GUINT_TO_POINTER (variables));
      if (instruction->result.bank == OC_BANK_F)
        contagious |= variables;
    }
  return contagious;
}

/* A contagious variable that is not finite will still be caught later. So on the way it needs no
 * check if it has no bounds, and only its sign if it is a population. */
static gcc_jit_rvalue *
flag_on_the_way (Translator *self, gcc_jit_rvalue *x, OcRange fence, gboolean contagious)
{
  if (contagious && fence.max == DBL_MAX && fence.min == -DBL_MAX)
    return as_bits (self, splat (self, 0));
  if (contagious && fence.max == DBL_MAX && fence.min == 0)
    return as_bits (self, x);
  return flag_outside (self, x, fence);
}

/* Makes the chain's state the cells of @bank, and forgets all other values. */
static void
enter_chain (Translator *self, const Chain *chains, guint index, OcBank bank)
{
  self->chain = index;
  g_hash_table_remove_all (self->values);
  for (guint i = 0; i < self->request->n_fences; i++)
    remember (self, (OcCell){ bank, i }, gcc_jit_lvalue_as_rvalue (chains[index].state[i]));
}

static void
load_chains (Translator *self, Chain *chains, guint n_chains)
{
  for (self->chain = 0; self->chain < n_chains; self->chain++)
    {
      Chain *chain = &chains[self->chain];

      chain->flags = new_local (self, self->bits_type, as_bits (self, splat (self, 0)));
      for (guint i = 0; i < self->request->n_fences; i++)
        chain->state[i] =
            new_local (self, self->value_type,
                       gcc_jit_lvalue_as_rvalue (locate (self, (OcCell){ OC_BANK_STATE, i })));
    }
}

static void
step_chains (Translator *self, const Chain *chains, guint n_chains)
{
  const OcCompileRequest *request = self->request;
  guint32 contagious = find_contagious (request);

  for (guint k = 0; k < n_chains; k++)
    {
      enter_chain (self, chains, k, OC_BANK_STATE);
      for (guint i = 0; i < request->n_instructions; i++)
        translate_instruction (self, &request->instructions[i]);

      for (guint i = 0; i < request->n_fences; i++)
        {
          gcc_jit_rvalue *x = read_cell (self, (OcCell){ OC_BANK_F, i });

          assign (self, chains[k].state[i], x);
          gcc_jit_block_add_assignment_op (
              self->block, NULL, chains[k].flags, GCC_JIT_BINARY_OP_BITWISE_OR,
              flag_on_the_way (self, x, request->fences[i], contagious >> i & 1));
        }
    }
}

static void
store_chains (Translator *self, const Chain *chains, guint n_chains, gcc_jit_lvalue *rows)
{
  for (self->chain = 0; self->chain < n_chains; self->chain++)
    for (guint i = 0; i < self->request->n_fences; i++)
      assign (self, locate_in (self, rows, i),
              gcc_jit_lvalue_as_rvalue (chains[self->chain].state[i]));
}

/* Unless @record is NULL, stores the states there and moves it on by a step. */
static void
record_chains (Translator *self, const Chain *chains, guint n_chains, gcc_jit_lvalue *record)
{
  gcc_jit_block *wanted = gcc_jit_function_new_block (self->function, NULL);
  gcc_jit_block *after = gcc_jit_function_new_block (self->function, NULL);
  gcc_jit_rvalue *rows = gcc_jit_lvalue_as_rvalue (record);
  gcc_jit_rvalue *null = gcc_jit_context_null (self->context, gcc_jit_rvalue_get_type (rows));
  gcc_jit_rvalue *stride =
      number (self, self->size_type, self->request->n_fences * count_columns (self->request));

  gcc_jit_block_end_with_conditional (
      self->block, NULL,
      gcc_jit_context_new_comparison (self->context, NULL, GCC_JIT_COMPARISON_NE,
                                      argument (self, RECORD), null),
      wanted, after);
  self->block = wanted;
  store_chains (self, chains, n_chains, record);
  assign (self, record, gcc_jit_lvalue_get_address (element (self, rows, stride), NULL));
  gcc_jit_block_end_with_jump (wanted, NULL, after);
  self->block = after;
}

static void
translate_leap (Translator *self, guint n_chains)
{
  gcc_jit_type *rows_type = gcc_jit_type_get_pointer (self->value_type);
  gcc_jit_param *parameters[] = {
    [BANKS] = gcc_jit_context_new_param (self->context, NULL, self->banks_type, "banks"),
    [N_STEPS] = gcc_jit_context_new_param (self->context, NULL, self->count_type, "n_steps"),
    [RECORD] = gcc_jit_context_new_param (self->context, NULL, rows_type, "record"),
  };
  gcc_jit_block *each_column, *each_step;
  gcc_jit_lvalue *step, *record;
  Chain chains[MAX_CHAINS];

  begin_function (self, OC_LEAP_SYMBOL, parameters, G_N_ELEMENTS (parameters));
  step = gcc_jit_function_new_local (self->function, NULL, self->size_type, "step");
  each_column = begin_loop (self, self->column);
  record = new_local (self, rows_type, argument (self, RECORD));
  load_chains (self, chains, n_chains);

  each_step = begin_loop (self, step);
  step_chains (self, chains, n_chains);
  record_chains (self, chains, n_chains, record);
  end_loop (self, each_step, step, 1, argument (self, N_STEPS));

  store_chains (self, chains, n_chains, self->bases[OC_BANK_F]);
  for (guint k = 0; k < n_chains; k++)
    {
      enter_chain (self, chains, k, OC_BANK_F);
      check_fences (self, gcc_jit_lvalue_as_rvalue (chains[k].flags));
    }
  end_loop (self, each_column, self->column, n_chains,
            number (self, self->size_type, count_columns (self->request)));
  end_function (self);
}

static gboolean
suits_leap (const OcInstruction *instruction)
{
  for (guint k = 0; k < G_N_ELEMENTS (instruction->operands); k++)
    if (instruction->operands[k].bank == OC_BANK_TIME)
      return FALSE;
  return oc_instruction_is_plain (instruction) && instruction->result.bank != OC_BANK_SLOPES;
}

/* As many as keep their states in half of the registers; 0 if there is to be no leap. */
static guint
count_chains (const OcCompileRequest *request)
{
  guint n_registers = request->vector_lanes == 8 ? 32 : 16;
  guint n_chains = MAX_CHAINS;

  if (request->n_fences == 0)
    return 0;
  for (guint i = 0; i < request->n_instructions; i++)
    if (!suits_leap (&request->instructions[i]))
      return 0;

  while (n_chains * request->n_fences > n_registers / 2
         || n_chains * request->n_instructions > MAX_LEAP_INSTRUCTIONS)
    n_chains /= 2;
  return n_chains > 2 ? n_chains : 0;
}

void
oc_translate (gcc_jit_context *context, const OcCompileRequest *request)
{
  g_autoptr (GHashTable) values = g_hash_table_new (NULL, NULL);
  gcc_jit_type *real = gcc_jit_context_get_type (context, GCC_JIT_TYPE_DOUBLE);
  gcc_jit_type *size_type = gcc_jit_context_get_type (context, GCC_JIT_TYPE_SIZE_T);
  guint lanes = request->vector_lanes, n_chains = count_chains (request);
  gcc_jit_type *value_type = lanes == 1 ? real : gcc_jit_type_get_vector (real, lanes);
  Translator self = {
    .request = request,
    .context = context,
    .size_type = size_type,
    .count_type = gcc_jit_context_get_type (context, GCC_JIT_TYPE_UNSIGNED_INT),
    .value_type = value_type,
    .bits_type = gcc_jit_type_get_vector (size_type, lanes),
    .banks_type = gcc_jit_type_get_pointer (gcc_jit_type_get_pointer (value_type)),
    .values = values,
  };

  translate_run (&self);
  if (n_chains > 0)
    translate_leap (&self, n_chains);
}
