#pragma once

#include "figure/render/oc-path.h"

G_BEGIN_DECLS

/* What has been drawn where in a plot, roughly, so that labels can keep out of the way. A label
 * never covers a marker or another label, and covers as little ink as it can. */
typedef struct _OcClutter OcClutter;

/* @em is the font size. */
OcClutter *oc_clutter_new (OcRect area, double em);
void oc_clutter_free (OcClutter *self);

void oc_clutter_add_place (OcClutter *self, OcPlace place);
void oc_clutter_add_lone_dot (OcClutter *self, OcPlace place);
void oc_clutter_add_path (OcClutter *self, const OcPath *path);
void oc_clutter_reserve (OcClutter *self, OcRect box);

/* How much of @box has ink under it: 0 if it is clear. */
double oc_clutter_get_inked_share (const OcClutter *self, OcRect box);

/* Reserves the best of @boxes, where earlier ones are liked better, and returns its index. -1 if
 * each leaves the area or covers something reserved. */
int oc_clutter_choose (OcClutter *self, const OcRect *boxes, guint n_boxes);

/* Moves @box to the best place round @anchor, at least @gap from it, and up to a few letters
 * further to be clear of ink. FALSE if there is none. */
gboolean oc_clutter_place_near (OcClutter *self, OcPlace anchor, double gap, OcRect *box);
gboolean oc_clutter_place_in_corner (OcClutter *self, OcRect *box);

G_END_DECLS
