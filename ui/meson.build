ui_resources = gnome.compile_resources('oc-ui', 'ui.gresource.xml', c_name: 'oc_ui')
