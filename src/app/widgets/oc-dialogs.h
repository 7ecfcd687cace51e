#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The questions and messages that saving and exporting share. Each goes with its parent. */

/* With no responses yet, and not yet shown. */
AdwMessageDialog *oc_dialog_new (gpointer parent, const char *heading, const char *body);

/* Shows why something failed. */
AdwMessageDialog *oc_dialog_complain (gpointer parent, const char *heading, const char *cause);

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
