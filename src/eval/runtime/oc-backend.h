#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef enum
{
  OC_BACKEND_BASELINE,
  OC_BACKEND_AVX2,
  OC_BACKEND_AVX512,
} OcBackend;

/* The widest that the CPU has, or a narrower one that ORBITSCOPE_BACKEND names. */
OcBackend oc_backend_get (void);
const char *oc_backend_get_name (OcBackend backend);

/* Each *-kernel.c is built once for each back end. It defines OC_KERNEL (name), its header
 * says OC_KERNEL_DECLARE (const Table, name), and callers take OC_KERNEL_PICK (name). */
#define OC_KERNEL(name) G_PASTE (name##_, OC_KERNEL_SUFFIX)

#ifdef __x86_64__
#define OC_KERNEL_DECLARE(type, name) extern type name##_baseline, name##_avx2, name##_avx512
#define OC_KERNEL_PICK(name)                                                                       \
  (oc_backend_get () == OC_BACKEND_AVX512 ? &name##_avx512                                         \
   : oc_backend_get () == OC_BACKEND_AVX2 ? &name##_avx2                                           \
                                          : &name##_baseline)
#else
#define OC_KERNEL_DECLARE(type, name) extern type name##_baseline
#define OC_KERNEL_PICK(name) (&name##_baseline)
#endif

G_END_DECLS
