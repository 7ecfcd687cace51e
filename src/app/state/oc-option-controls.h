#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* The options of panels and layers that the window offers controls for. */

typedef enum
{
  OC_CONTROL_LAYER, /* whether the layer is there */
  OC_CONTROL_FLAG,
  OC_CONTROL_DOCUMENT_FLAG,
  OC_CONTROL_NUMBER,
  OC_CONTROL_WHOLE_NUMBER,
  OC_CONTROL_FORMULA,
  OC_CONTROL_CHOICE,
  OC_CONTROL_VARIABLE,
} OcOptionControlType;

typedef struct
{
  const char *value;
  const char *label; /* untranslated */
} OcChoice;

typedef struct
{
  const char *panel; /* a kind, or NULL for any that has the layer */
  const char *layer; /* a kind, or NULL for an option of the panel */
  OcOptionControlType type;
  const char *key;
  const char *label; /* untranslated */
  gboolean is_on_at_first;
  OcRange limits;
  const OcChoice *choices; /* the usual one first; they end in a zeroed one */
  gboolean (*applies) (const OcModel *model);
} OcOptionControl;

/* Of OcOptionControl: each layer that suits @panel, followed by its options, and then the panel's
 * own. */
GArray *oc_option_controls_list (const OcPanel *panel, const OcModel *model);

/* The option @key of @panel_kind, whichever layer holds it. */
const OcOptionControl *oc_option_controls_find (const char *panel_kind, const char *key);

/* Where the setting's value is kept; NULL while its layer is off. */
OcOptions *oc_option_control_get_options (const OcOptionControl *self, OcDocument *document,
                                          OcPanel *panel);

/* For a layer or a flag. */
gboolean oc_option_control_is_on (const OcOptionControl *self, OcDocument *document,
                                  OcPanel *panel);
void oc_option_control_switch (const OcOptionControl *self, OcDocument *draft, OcPanel *panel,
                               gboolean on);

G_END_DECLS
