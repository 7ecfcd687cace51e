app_sources += files(
  'oc-application.c',
  'oc-figure-page.c',
  'oc-gallery-window.c',
  'oc-pages.c',
  'oc-thumbnail.c',
  'oc-window-actions.c',
  'oc-window.c',
)
