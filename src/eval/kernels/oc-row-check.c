#include "eval/oc-row-check.h"

#include "eval/oc-vector.h"

OC_INLINE guint64
check_lanes (const OcRow *rows, const OcRange *bounds, guint n_rows, guint n_lanes)
{
  guint64 bits = 0;

  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    {
      OcMask within = ~(OcMask){ 0 };

      for (guint i = 0; i < n_rows; i++)
        within &= oc_vector_within (*(const OcVector *) &rows[i].lane[lane], bounds[i].min,
                                    bounds[i].max);
      bits |= oc_mask_get_bits (within) << lane;
    }
  return bits;
}

static guint64
check (const OcRow *rows, const OcRange *bounds, guint n_rows, guint n_lanes)
{
  /* The commonest cases get copies of their own, with their loops unrolled. */
  if (n_lanes == OC_LANES && n_rows == 1)
    return check_lanes (rows, bounds, 1, OC_LANES);
  if (n_lanes == OC_LANES && n_rows == 2)
    return check_lanes (rows, bounds, 2, OC_LANES);
  return check_lanes (rows, bounds, n_rows, n_lanes);
}

const OcRowCheckFunc OC_KERNEL (oc_rows_check) = check;
