#include "eval/vm/oc-interpreter.h"

#include "eval/vm/oc-vector.h"

OC_INLINE guint64
check_lanes (const OcRow *rows, const OcRange *fences, guint n_rows, guint n_lanes)
{
  guint64 bits = 0;

  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    {
      OcVectorBits signs = { 0 };

      for (guint i = 0; i < n_rows; i++)
        signs |= oc_vector_flag_outside (*(const OcVector *) &rows[i].lane[lane], fences[i].min,
                                         fences[i].max);
      bits |= oc_vector_get_signs ((OcVector) signs) << lane;
    }
  return bits;
}

static guint64
check (const OcRow *rows, const OcRange *fences, guint n_rows, guint n_lanes)
{
  /* The commonest cases get copies of their own, with their loops unrolled. */
  if (n_lanes == OC_LANES && n_rows == 1)
    return check_lanes (rows, fences, 1, OC_LANES);
  if (n_lanes == OC_LANES && n_rows == 2)
    return check_lanes (rows, fences, 2, OC_LANES);
  return check_lanes (rows, fences, n_rows, n_lanes);
}

const OcRowCheckFunc OC_KERNEL (oc_rows_check) = check;
