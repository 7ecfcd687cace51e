#include "eval/oc-routine.h"

struct _OcRoutine
{
  OcTape *tape;
};

OcRoutine *
oc_routine_new (OcTape *tape)
{
  OcRoutine *self = g_atomic_rc_box_new0 (OcRoutine);

  self->tape = tape;
  return self;
}

static void
clear (gpointer data)
{
  OcRoutine *self = data;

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

OcCompiledFunc
oc_routine_report (OcRoutine *self, OcShape shape, guint n_runs)
{
  return NULL;
}
