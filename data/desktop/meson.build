datadir = get_option('datadir')
po_dir = meson.project_source_root() / 'po'

i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'applications',
)

i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'metainfo',
)

install_data(app_id + '.xml', install_dir: datadir / 'mime/packages')

install_man('orbitscope.1')
custom_target(
  output: 'orbitscope-cli.1',
  command: [cli, '--manual'],
  env: {'LC_ALL': 'C'},
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

foreach program : ['orbitscope', 'orbitscope-cli']
  install_data(
    'orbitscope.bash',
    rename: program,
    install_dir: datadir / 'bash-completion/completions',
  )
endforeach

install_data('../icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(
  '../icons' / app_id + '-symbolic.svg',
  install_dir: datadir / 'icons/hicolor/symbolic/apps',
)

gnome.post_install(update_desktop_database: true, update_mime_database: true)
