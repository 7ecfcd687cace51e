#pragma once

/* Exponentials, logarithms and powers of vectors, by oc-power-formulas.h. Arguments near the ends
 * of the range go to SLEEF, lane by lane. docs/methods/arithmetic.md states the accuracy. */

#include "eval/tape/oc-tape.h"
#include "eval/vm/oc-lanes.h"
#include "eval/vm/oc-vector.h"

#include <float.h>
#include <sleef.h>

/* SLEEF's "cinz" functions give the same bits at every width. */
#if defined(__AVX512F__)
#define OC_SLEEF_TO(ulps, name, ...) Sleef_cinz_##name##d8_##ulps##avx512fnofma (__VA_ARGS__)
#elif defined(__AVX2__)
#define OC_SLEEF_TO(ulps, name, ...) Sleef_cinz_##name##d4_##ulps##avx (__VA_ARGS__)
#elif defined(__x86_64__)
#define OC_SLEEF_TO(ulps, name, ...) Sleef_cinz_##name##d2_##ulps##sse2 (__VA_ARGS__)
#elif defined(__aarch64__)
#define OC_SLEEF_TO(ulps, name, ...) Sleef_cinz_##name##d2_##ulps##advsimdnofma (__VA_ARGS__)
#else
#define OC_SLEEF_TO(ulps, name, ...) Sleef_cinz_##name##d2_##ulps (__VA_ARGS__)
#endif
#define OC_SLEEF(name, ...) OC_SLEEF_TO (u10, name, __VA_ARGS__)

typedef OcVector OcReal;

#define oc_real_constant oc_vector_splat
#define oc_real_add(a, b) ((a) + (b))
#define oc_real_subtract(a, b) ((a) - (b))
#define oc_real_multiply(a, b) ((a) * (b))
#define oc_real_divide(a, b) ((a) / (b))
#define oc_real_add_exact_product(a, b, c) ((a) + (b) * (c))
#define oc_real_or(a, b) ((OcVector) ((OcVectorBits) (a) | (OcVectorBits) (b)))
#define oc_real_keep_bits(a, bits) ((OcVector) ((OcVectorBits) (a) & (bits)))
#define oc_real_add_bits(a, bits) ((OcVector) ((OcVectorBits) (a) + (bits)))
#define oc_real_shift_up(a, count) ((OcVector) ((OcVectorBits) (a) << (count)))
#define oc_real_shift_down(a, count) ((OcVector) ((OcVectorBits) (a) >> (count)))

#include "eval/vm/oc-power-formulas.h"

/* The binary exponents that a power is computed for, plus OC_ROUNDER. */
#define OC_LEAST_ROUNDED (OC_ROUNDER - OC_MAX_POWER_EXPONENT)
#define OC_GREATEST_ROUNDED (OC_ROUNDER + OC_MAX_POWER_EXPONENT)

OC_INLINE OcVector
oc_vector_exp (OcVector x)
{
  OcVector rounded, r = oc_real_reduce_exp (x, &rounded), y = oc_real_join_exp (rounded, r);
  OcMask extreme = oc_vector_beyond (x, -OC_MAX_EXP_ARGUMENT, OC_MAX_EXP_ARGUMENT);

  if (G_UNLIKELY (oc_mask_any (extreme)))
    return oc_vector_select (extreme, OC_SLEEF (exp, x), y);
  return y;
}

OC_INLINE OcVector
oc_vector_log (OcVector x)
{
  OcVector e, log_m = oc_real_split_log (x, &e);
  OcVector y = oc_real_join_log (e, log_m);
  OcMask extreme = oc_vector_beyond (x, DBL_MIN, DBL_MAX);

  if (G_UNLIKELY (oc_mask_any (extreme)))
    return oc_vector_select (extreme, OC_SLEEF (log, x), y);
  return y;
}

OC_INLINE OcVector
oc_vector_expm1 (OcVector x)
{
  OcVector held = oc_vector_max (oc_vector_splat (-OC_MAX_EXP_ARGUMENT), x);
  OcVector rounded, r = oc_real_reduce_exp (held, &rounded), y = oc_real_join_expm1 (rounded, r);
  OcMask extreme = oc_vector_less (oc_vector_splat (OC_MAX_EXP_ARGUMENT), x);

  if (G_UNLIKELY (oc_mask_any (extreme)))
    y = oc_vector_select (extreme, OC_SLEEF (exp, x), y);
  return oc_vector_add_sign (y, x);
}

/* What rounding takes from 1 + x is put back, to first order. */
OC_INLINE OcVector
oc_vector_log1p (OcVector x)
{
  OcVector sum = 1 + x, y = oc_vector_log (sum);

  y = oc_vector_select (oc_vector_within (sum, DBL_MIN, DBL_MAX), y + (x - (sum - 1)) / sum, y);
  return oc_vector_add_sign (y, x);
}

/* Where @p is a multiple of ½. */
OC_INLINE OcMask
oc_vector_is_halves (OcVector p)
{
  return oc_vector_equal (oc_real_round_to_halves (p), p);
}

OC_INLINE OcMask
oc_vector_is_product_power (OcVector p)
{
  return oc_vector_is_halves (p)
         & oc_vector_within (p, -OC_MAX_PRODUCT_POWER, OC_MAX_PRODUCT_POWER);
}

/* For the @wanted lanes: a root and squarings, in the order in which a tape spells out a constant
 * power. */
OC_INLINE OcVector
oc_vector_product_power (OcVector x, OcVector p, OcMask wanted)
{
  const OcVector zero = oc_vector_splat (0), one = oc_vector_splat (1);
  OcVector size = oc_vector_select (wanted, oc_vector_abs (p), zero);
  OcVectorBits halves = (OcVectorBits) (size + OC_ROUNDER / 2);
  OcMask has_root = oc_vector_has_bit (halves, 1), negative = oc_vector_less (p, zero);
  OcVector product = one;

  if (oc_mask_any (has_root))
    product = oc_vector_select (has_root, oc_vector_sqrt (x), one);
  for (guint count = 1; oc_mask_any (oc_vector_less_equal (oc_vector_splat (count), size));
       count *= 2)
    {
      product = oc_vector_select (oc_vector_has_bit (halves, 2 * count), product * x, product);
      x *= x;
    }
  return oc_mask_any (negative) ? oc_vector_select (negative, 1 / product, product) : product;
}

/* Puts right the lanes of @y that the usual way does not suit. An extinct population stays quick.
 */
static inline OcVector
oc_vector_mend_power (OcVector y, OcVector x, OcVector p, OcVector rounded)
{
  const OcVector zero = oc_vector_splat (0);
  OcMask halves = oc_vector_is_halves (p), product = oc_vector_is_product_power (p);
  OcMask vanishes = ~halves & oc_vector_equal (x, zero) & oc_vector_within (p, DBL_MIN, G_MAXINT);
  OcMask extreme = oc_vector_beyond (x, DBL_MIN, DBL_MAX)
                   | oc_vector_beyond (rounded, OC_LEAST_ROUNDED, OC_GREATEST_ROUNDED);
  OcMask rest = (halves | extreme) & ~(product | vanishes);

  y = oc_vector_select (vanishes, zero, y);
  if (oc_mask_any (product))
    y = oc_vector_select (product, oc_vector_product_power (x, p, product), y);
  if (oc_mask_any (rest))
    y = oc_vector_select (rest, OC_SLEEF (pow, x, p), y);
  return y;
}

/* Whether any lane needs oc_vector_mend_power(). */
OC_INLINE gboolean
oc_vectors_need_mending (const OcVector *x, const OcVector *p, const OcVector *rounded, guint n)
{
  OcVector least_x = oc_vector_splat (1), greatest_x = least_x;
  OcVector least = oc_vector_splat (OC_ROUNDER), greatest = least;
  OcMask halves = { 0 };

  for (guint i = 0; i < n; i++)
    {
      halves |= oc_vector_is_halves (p[i]);
      least_x = oc_vector_min (x[i], least_x);
      greatest_x = oc_vector_max (x[i], greatest_x);
      least = oc_vector_min (rounded[i], least);
      greatest = oc_vector_max (rounded[i], greatest);
    }
  return oc_mask_any (halves | oc_vector_less (least_x, oc_vector_splat (DBL_MIN))
                      | oc_vector_less (oc_vector_splat (DBL_MAX), greatest_x)
                      | oc_vector_less (least, oc_vector_splat (OC_LEAST_ROUNDED))
                      | oc_vector_less (oc_vector_splat (OC_GREATEST_ROUNDED), greatest));
}

/* Several short loops let the CPU overlap more vectors than one long one would. */
OC_INLINE void
oc_vectors_general_power (OcVector *out, const OcVector *x, const OcVector *p, guint n)
{
  OcVector e[OC_LANES / OC_VECTOR_LANES], rounded[OC_LANES / OC_VECTOR_LANES];
  OcVector r[OC_LANES / OC_VECTOR_LANES], s[OC_LANES / OC_VECTOR_LANES];

  for (guint i = 0; i < n; i++)
    r[i] = oc_real_split (x[i], &e[i], &s[i]);
  for (guint i = 0; i < n; i++)
    r[i] = oc_real_reduced_log (r[i], s[i]);
  for (guint i = 0; i < n; i++)
    r[i] = oc_real_reduce_power (e[i], r[i], p[i], &rounded[i]);

  if (G_UNLIKELY (oc_vectors_need_mending (x, p, rounded, n)))
    for (guint i = 0; i < n; i++)
      out[i] = oc_vector_mend_power (oc_real_join_exp (rounded[i], r[i]), x[i], p[i], rounded[i]);
  else
    for (guint i = 0; i < n; i++)
      out[i] = oc_real_join_exp (rounded[i], r[i]);
}

OC_INLINE void
oc_vectors_power (OcVector *out, const OcVector *x, const OcVector *p, guint n)
{
  guint done = 0;

  /* Often the exponent is a parameter such as ½ or 2 on every lane. */
  for (; done < n && !oc_mask_any (~oc_vector_equal (p[done], oc_vector_splat (0.5))); done++)
    continue;
  if (done == n)
    {
      for (guint i = 0; i < n; i++)
        out[i] = oc_vector_sqrt (x[i]);
      return;
    }

  for (; done < n && !oc_mask_any (~oc_vector_is_product_power (p[done])); done++)
    continue;
  if (done < n)
    oc_vectors_general_power (out, x, p, n);
  else
    for (guint i = 0; i < n; i++)
      out[i] = oc_vector_product_power (x[i], p[i], ~(OcMask){ 0 });
}

/* x^p - 1. Far from 1 the plain power loses nothing. */
static __attribute__ ((noinline, unused)) OcVector
oc_vector_power_less_one (OcVector x, OcVector log_x, OcVector p)
{
  OcMask near = oc_vector_within (p * log_x, -0.5, 0.5);
  OcVector y = oc_vector_expm1 (p * log_x), power;

  if (!oc_mask_any (~near))
    return y;
  oc_vectors_power (&power, &x, &p, 1);
  return oc_vector_select (near, y, power - 1);
}
