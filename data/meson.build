model_resources = gnome.compile_resources('oc-models', 'models.gresource.xml', c_name: 'oc_models')
figure_resources = gnome.compile_resources(
  'oc-figures',
  'figures.gresource.xml',
  c_name: 'oc_figures',
)
