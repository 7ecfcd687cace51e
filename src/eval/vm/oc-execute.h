#pragma once

/* What each instruction does, written once for points and for lanes of every width. */

#include "eval/vm/oc-vector-power.h"

OC_INLINE OcVector
oc_vector_floor (OcVector a)
{
  const double whole_from = 0x1p52;
  OcVector size = oc_vector_abs (a);
  OcVector nearest = oc_vector_add_sign ((size + whole_from) - whole_from, a);
  OcVector below = oc_vector_select (oc_vector_less (a, nearest), nearest - 1, nearest);

  return oc_vector_select (oc_vector_less (size, oc_vector_splat (whole_from)), below, a);
}

OC_INLINE OcVector
oc_vector_sign (OcVector a)
{
  const OcVector zero = oc_vector_splat (0), one = oc_vector_splat (1);

  return oc_vector_select (oc_vector_less (zero, a), one,
                           oc_vector_select (oc_vector_less (a, zero), -one, oc_vector_abs (a)));
}

/* To the range of a sine, which asin() or a root may rely on. */
OC_INLINE OcVector
oc_vector_clip (OcVector a)
{
  return oc_vector_max (oc_vector_splat (-1), oc_vector_min (oc_vector_splat (1), a));
}

/* @then or @otherwise by @mask, but NaN where @a or @b is. */
OC_INLINE OcVector
oc_vector_choose (OcVector a, OcVector b, OcMask mask, OcVector then, OcVector otherwise)
{
  return oc_vector_select (oc_vector_unordered (a, b), oc_vector_splat (NAN),
                           oc_vector_select (mask, then, otherwise));
}

/* The rarer functions come from the C library and GSL, for the first @n_lanes lanes. */
static inline OcVector
oc_vector_apply (OcOp op, OcVector a, OcVector b, OcVector c, guint n_lanes)
{
  OcVector y = a;

  for (guint lane = 0; lane < n_lanes; lane++)
    y[lane] = oc_op_apply (op, a[lane], b[lane], c[lane]);
  return y;
}

/* Nearly always @rest lies between 0 and @b already, and needs no mending. Inline, it would take
 * registers from all the other instructions. */
static __attribute__ ((noinline)) OcVector
oc_vector_remainder (OcVector rest, OcVector a, OcVector b, guint n_lanes)
{
  OcVector size = oc_vector_abs (b);
  OcVector along = (OcVector) ((OcVectorBits) rest ^ ((OcVectorBits) b & OC_SIGN_BIT));
  OcVector limit =
      oc_vector_min (OC_REMAINDER_MAX_QUOTIENT * size, oc_vector_splat (OC_REMAINDER_MAX_DIVIDEND));
  OcMask sound = oc_vector_less_equal (oc_vector_splat (0), along) & oc_vector_less (along, size)
                 & oc_vector_less (oc_vector_abs (a), limit);

  /* A lane that holds NaN must not slow the others. Adding 0 turns -0 into 0. */
  if (G_LIKELY (oc_mask_get_bits (~(sound | oc_vector_unordered (a, b))) % (1u << n_lanes) == 0))
    return rest + 0;
  return oc_vector_apply (OC_OP_REMAINDER, rest, a, b, n_lanes);
}

#define OC_CODE(op, sequel) ((op) + (sequel) *OC_N_OPS)

#define OC_CASE(code, formula)                                                                     \
  case code:                                                                                       \
    for (guint i = 0; i < n; i++)                                                                  \
      out[i] = formula;                                                                            \
    break

#define OC_ARITHMETIC_CASES(op, formula)                                                           \
  OC_CASE (op, formula);                                                                           \
  OC_CASE (OC_CODE (op, OC_SEQUEL_ADD), (formula) + c[i]);                                         \
  OC_CASE (OC_CODE (op, OC_SEQUEL_SUBTRACT), (formula) -c[i]);                                     \
  OC_CASE (OC_CODE (op, OC_SEQUEL_SUBTRACT_FROM), c[i] - (formula));                               \
  OC_CASE (OC_CODE (op, OC_SEQUEL_MULTIPLY), (formula) *c[i])

/* Runs an instruction on @n vectors, in each of which the first @n_lanes lanes matter. @out may be
 * one of the operands. */
OC_INLINE void
oc_execute (const OcInstruction *instruction, OcVector *out, const OcVector *a, const OcVector *b,
            const OcVector *c, guint n, guint n_lanes)
{
  const OcVector zero = oc_vector_splat (0), one = oc_vector_splat (1);

  switch (OC_CODE (instruction->op, instruction->sequel))
    {
      OC_ARITHMETIC_CASES (OC_OP_ADD, a[i] + b[i]);
      OC_ARITHMETIC_CASES (OC_OP_SUBTRACT, a[i] - b[i]);
      OC_ARITHMETIC_CASES (OC_OP_MULTIPLY, a[i] * b[i]);
      OC_ARITHMETIC_CASES (OC_OP_DIVIDE, a[i] / b[i]);
      OC_CASE (OC_OP_COPY, a[i]);
      OC_CASE (OC_OP_NEGATE, -a[i]);
      OC_CASE (OC_OP_SQRT, oc_vector_sqrt (a[i]));
      OC_CASE (OC_OP_EXP, oc_vector_exp (a[i]));
      OC_CASE (OC_OP_LOG, oc_vector_log (a[i]));
      OC_CASE (OC_OP_EXPM1, oc_vector_expm1 (a[i]));
      OC_CASE (OC_OP_LOG1P, oc_vector_log1p (a[i]));
      OC_CASE (OC_OP_POWM1, oc_vector_power_less_one (a[i], oc_vector_log (a[i]), b[i]));
      OC_CASE (OC_OP_POW1PM1, oc_vector_power_less_one (1 + a[i], oc_vector_log1p (a[i]), b[i]));
      OC_CASE (OC_OP_LOG2, OC_SLEEF (log2, a[i]));
      OC_CASE (OC_OP_LOG10, OC_SLEEF (log10, a[i]));
      OC_CASE (OC_OP_CBRT, OC_SLEEF (cbrt, a[i]));
      OC_CASE (OC_OP_REMAINDER, oc_vector_remainder (a[i], b[i], c[i], n_lanes));
      OC_CASE (OC_OP_SIN, instruction->is_forcing ? oc_vector_clip (OC_SLEEF_TO (u35, sin, a[i]))
                                                  : (OcVector) OC_SLEEF (sin, a[i]));
      OC_CASE (OC_OP_COS, instruction->is_forcing ? oc_vector_clip (OC_SLEEF_TO (u35, cos, a[i]))
                                                  : (OcVector) OC_SLEEF (cos, a[i]));
      OC_CASE (OC_OP_TAN, OC_SLEEF (tan, a[i]));
      OC_CASE (OC_OP_ASIN, OC_SLEEF (asin, a[i]));
      OC_CASE (OC_OP_ACOS, OC_SLEEF (acos, a[i]));
      OC_CASE (OC_OP_ATAN, OC_SLEEF (atan, a[i]));
      OC_CASE (OC_OP_TANH, OC_SLEEF (tanh, a[i]));
      OC_CASE (OC_OP_ATAN2, OC_SLEEF (atan2, a[i], b[i]));
      OC_CASE (OC_OP_ABS, oc_vector_abs (a[i]));
      OC_CASE (OC_OP_SIGN, oc_vector_sign (a[i]));
      OC_CASE (OC_OP_FLOOR, oc_vector_floor (a[i]));
      OC_CASE (OC_OP_MIN, oc_vector_choose (a[i], b[i], oc_vector_less (a[i], b[i]), a[i], b[i]));
      OC_CASE (OC_OP_MAX, oc_vector_choose (a[i], b[i], oc_vector_less (b[i], a[i]), a[i], b[i]));
      OC_CASE (OC_OP_LESS, oc_vector_choose (a[i], b[i], oc_vector_less (a[i], b[i]), one, zero));
      OC_CASE (OC_OP_LESS_EQUAL,
               oc_vector_choose (a[i], b[i], oc_vector_less_equal (a[i], b[i]), one, zero));
      OC_CASE (OC_OP_EQUAL, oc_vector_choose (a[i], b[i], oc_vector_equal (a[i], b[i]), one, zero));
      OC_CASE (OC_OP_SELECT,
               oc_vector_choose (a[i], a[i], oc_vector_equal (a[i], zero), c[i], b[i]));

    case OC_OP_POWER:
      oc_vectors_power (out, a, b, n);
      break;

    default:
      for (guint i = 0; i < n; i++)
        out[i] = oc_vector_apply (instruction->op, a[i], b[i], zero, n_lanes);
    }
}
