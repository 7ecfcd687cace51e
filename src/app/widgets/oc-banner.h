#pragma once

#include "app/widgets/oc-host.h"

G_BEGIN_DECLS

/* A sentence across the window, with an offer to take or to decline. Either hides it.
 *
 * Signals, with no arguments: "accepted", "declined". */
#define OC_TYPE_BANNER (oc_banner_get_type ())
G_DECLARE_FINAL_TYPE (OcBanner, oc_banner, OC, BANNER, AdwBin)

/* It belongs to @window, and is hidden at first. With no @accept_label it only informs. */
OcBanner *oc_banner_new (OcHost *window, const char *accept_label, const char *decline_label);

void oc_banner_show (OcBanner *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void oc_banner_hide (OcBanner *self);

G_END_DECLS
