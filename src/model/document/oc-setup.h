#pragma once

#include "model/base/oc-options.h"
#include "model/language/oc-model.h"

G_BEGIN_DECLS

/* Keys of OcSetup.run: steps for a map, time for a flow. One that is missing is automatic. */
#define OC_RUN_LENGTH "length"
#define OC_RUN_TRANSIENT "transient"
#define OC_RUN_KEEP "keep"

/* A model, and what the user changed from its own values. A panel's setup overrides the
 * document's, and a layer's the panel's. One that names a model inherits nothing.
 * Keys are names as the model spells them. A zeroed struct overrides nothing. */
typedef struct
{
  OcModel *model;        /* NULL to inherit */
  OcOptions parameters;  /* numbers */
  OcOptions start;       /* numbers */
  OcOptions box;         /* ranges of variables: the region that is searched */
  OcOptions sliders;     /* ranges of parameters */
  OcOptions logarithmic; /* flags of parameters' sliders */
  OcOptions run;         /* numbers */
  gboolean is_unread;    /* the model only holds a text that is refused: see oc-unread.h */
} OcSetup;

void oc_setup_clear (OcSetup *self);
void oc_setup_override (OcSetup *self, const OcSetup *overrides);
gboolean oc_setup_equal (const OcSetup *self, const OcSetup *other);

/* For a setup that has a model: its own value, or else the model's. Names that the model lacks are
 * passed over, so a value survives while an edit of the model's text drops its name. */
double oc_setup_get_parameter (const OcSetup *self, guint index);
double oc_setup_get_start (const OcSetup *self, guint index);
OcRange oc_setup_get_box (const OcSetup *self, guint index); /* may be unset */
OcRange oc_setup_get_slider (const OcSetup *self, guint index, gboolean *out_logarithmic);

void oc_setup_set_parameter (OcSetup *self, guint index, double value);
void oc_setup_set_start (OcSetup *self, guint index, double value);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcSetup, oc_setup_clear)

G_END_DECLS
