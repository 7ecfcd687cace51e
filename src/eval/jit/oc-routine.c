#include "eval/jit/oc-routine.h"

#include "eval/jit/oc-machine-code.h"
#include "eval/runtime/oc-backend.h"

#include <stdatomic.h>

/* Some 30 ms of interpreting, which is about what compiling costs. */
#define INSTRUCTIONS_BEFORE_COMPILING 10000000
#define PACKED_WEIGHT 8 /* the interpreter's rows of such a tape overflow the cache */

/* GCC's time and memory grow faster than the tape, and fastest with the calls that split it. Tapes
 * past these limits gain little anyway: they wait for memory, or for the functions they call. */
#define MAX_COMPILED_INSTRUCTIONS 1500
#define MAX_COMPILED_CALLS 48

typedef struct
{
  OcRoutine *routine;
  OcOperandLayout layout;
  atomic_ullong n_interpreted;
  atomic_bool queued;
  GOnce code; /* OcMachineCode, or NULL if it could not be had */
  const OcCompiled *_Atomic compiled;
} Variant;

struct _OcRoutine
{
  OcTape *tape;
  gboolean compilable;
  Variant variants[OC_N_LAYOUTS];
};

static atomic_int chosen_policy = -1; /* until it is set, or read from the environment */

OcCompilePolicy
oc_compile_policy_get (void)
{
  if (chosen_policy < 0)
    {
      const char *word = g_getenv ("ORBITSCOPE_COMPILE");

      chosen_policy = g_strcmp0 (word, "never") == 0    ? OC_COMPILE_NEVER
                      : g_strcmp0 (word, "always") == 0 ? OC_COMPILE_ALWAYS
                                                        : OC_COMPILE_BACKGROUND;
    }
  return chosen_policy;
}

void
oc_compile_policy_set (OcCompilePolicy policy)
{
  chosen_policy = policy;
}

static gboolean
is_compilable (const OcTape *tape)
{
  guint n_calls = 0;

  for (guint i = 1; i < tape->n_body; i++)
    n_calls +=
        oc_instruction_is_plain (&tape->body[i - 1]) && !oc_instruction_is_plain (&tape->body[i]);
  return tape->n_body <= MAX_COMPILED_INSTRUCTIONS && n_calls <= MAX_COMPILED_CALLS;
}

OcRoutine *
oc_routine_new (OcTape *tape)
{
  OcRoutine *self = g_atomic_rc_box_new0 (OcRoutine);

  self->tape = tape;
  self->compilable = is_compilable (tape);
  for (OcOperandLayout layout = 0; layout < OC_N_LAYOUTS; layout++)
    {
      self->variants[layout].routine = self;
      self->variants[layout].layout = layout;
    }
  return self;
}

static void
clear (gpointer data)
{
  OcRoutine *self = data;

  for (OcOperandLayout layout = 0; layout < OC_N_LAYOUTS; layout++)
    if (self->variants[layout].code.retval != NULL)
      oc_machine_code_free (self->variants[layout].code.retval);
  oc_tape_free (self->tape);
}

void
oc_routine_unref (OcRoutine *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

const OcTape *
oc_routine_get_tape (const OcRoutine *self)
{
  return self->tape;
}

static gpointer
compile (gpointer data)
{
  static const guint vector_lanes[] = {
    [OC_BACKEND_BASELINE] = 2, [OC_BACKEND_AVX2] = 4, [OC_BACKEND_AVX512] = 8
  };
  Variant *variant = data;
  OcMachineCode *code =
      oc_machine_code_new (variant->routine->tape,
                           variant->layout == OC_LAYOUT_POINT ? 1 : vector_lanes[oc_backend_get ()],
                           variant->layout == OC_LAYOUT_PACKED);

  if (code != NULL)
    variant->compiled = &code->compiled;
  return code;
}

static void
compile_cb (gpointer data, gpointer unused)
{
  Variant *variant = data;

  g_once (&variant->code, compile, variant);
  oc_routine_unref (variant->routine);
}

/* One thread, so that at most one compiler takes memory and a core. It is not shared with other
 * pools, as it inherits the treatment of underflow from whoever happens to start it. */
static gpointer
queue_new (gpointer unused)
{
  return g_thread_pool_new (compile_cb, NULL, 1, TRUE, NULL);
}

static void
compile_later (Variant *variant)
{
  static GOnce queue = G_ONCE_INIT;

  if (atomic_exchange (&variant->queued, TRUE) || !oc_machine_code_is_available ())
    return;
  (void) g_atomic_rc_box_acquire (variant->routine);
  g_thread_pool_push (g_once (&queue, queue_new, NULL), variant, NULL);
}

const OcCompiled *
oc_routine_report (OcRoutine *self, OcOperandLayout layout, guint n_runs)
{
  Variant *variant = &self->variants[layout];
  OcCompilePolicy policy = oc_compile_policy_get ();
  guint64 n_instructions =
      (guint64) n_runs * self->tape->n_body * (layout == OC_LAYOUT_PACKED ? PACKED_WEIGHT : 1);

  if (policy == OC_COMPILE_NEVER || !self->compilable)
    return NULL;

  if (policy == OC_COMPILE_ALWAYS)
    g_once (&variant->code, compile, variant);
  else if (n_runs > 0
           && atomic_fetch_add (&variant->n_interpreted, n_instructions) + n_instructions
                  >= INSTRUCTIONS_BEFORE_COMPILING)
    compile_later (variant);
  return variant->compiled;
}
