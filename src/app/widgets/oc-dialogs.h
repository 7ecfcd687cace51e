#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The questions and messages that saving and exporting share. Each goes with its parent. */

/* Asks before something is lost. The responses are "cancel", "lose" and, unless @keep_label is
 * NULL, "keep". */
AdwMessageDialog *oc_dialog_ask (gpointer parent, const char *heading, const char *body,
                                 const char *lose_label, const char *keep_label);

/* Shows why something failed. */
void oc_dialog_complain (gpointer parent, const char *heading, const char *cause);

typedef struct
{
  const char *title;
  const char *name;   /* to suggest; its suffix is added to a typed name that is not complete */
  const char *beside; /* a path in the folder to start in, or NULL */
  gboolean (*is_complete) (const char *path); /* with some other suffix; or NULL */
  void (*chosen) (gpointer parent, const char *path);
  void (*cancelled) (gpointer parent); /* or NULL */
} OcSaveQuestion;

/* Asks where to save, and whether to replace what is there. */
void oc_dialog_ask_where_to_save (gpointer parent, const OcSaveQuestion *question);

/* @beside is as above. */
void oc_dialog_ask_what_to_open (gpointer parent, const char *beside,
                                 void (*chosen) (gpointer parent, const char *path));

G_END_DECLS
