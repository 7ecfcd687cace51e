#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* Shows plain @text in the overlay's one toast, in place of any older message. @button is the label
 * for @action; both may be NULL. */
void oc_toast_show (AdwToastOverlay *overlay, const char *text, const char *button,
                    const char *action);

G_END_DECLS
