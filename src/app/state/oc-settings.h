#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* The options of panels and layers that the window offers controls for. */

typedef enum
{
  OC_SETTING_LAYER, /* whether the layer is there */
  OC_SETTING_FLAG,
  OC_SETTING_DOCUMENT_FLAG,
  OC_SETTING_NUMBER,
  OC_SETTING_WHOLE_NUMBER,
  OC_SETTING_FORMULA,
  OC_SETTING_CHOICE,
  OC_SETTING_VARIABLE,
} OcSettingType;

typedef struct
{
  const char *value;
  const char *label; /* untranslated */
} OcChoice;

typedef struct
{
  const char *panel; /* a kind, or NULL for any that has the layer */
  const char *layer; /* a kind, or NULL for an option of the panel */
  OcSettingType type;
  const char *key;
  const char *label; /* untranslated */
  gboolean is_on_at_first;
  OcRange limits;
  const OcChoice *choices; /* the usual one first; they end in a zeroed one */
  gboolean (*applies) (const OcModel *model);
} OcSetting;

/* Of OcSetting: each layer that suits @panel, followed by its options, and then the panel's own. */
GArray *oc_settings_list (const OcPanel *panel, const OcModel *model);

/* The option @key of @panel_kind, whichever layer holds it. */
const OcSetting *oc_settings_find (const char *panel_kind, const char *key);

/* Where the setting's value is kept; NULL while its layer is off. */
OcOptions *oc_setting_get_options (const OcSetting *self, OcDocument *document, OcPanel *panel);

/* For a layer or a flag. */
gboolean oc_setting_is_on (const OcSetting *self, OcDocument *document, OcPanel *panel);
void oc_setting_switch (const OcSetting *self, OcDocument *draft, OcPanel *panel, gboolean on);

G_END_DECLS
