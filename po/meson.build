translations = i18n.gettext('orbitscope', preset: 'glib')[0]
