# The engine does without this program: the interpreter gives the same bits, more slowly.
gccjit_dep = cc.find_library('gccjit', has_headers: 'libgccjit.h', required: false)

compiler = []
if gccjit_dep.found() and host_machine.cpu_family() == 'x86_64'
  # libgccjit.h lies among GCC's own headers, where clang-tidy does not look.
  gcc_headers = run_command(cc.cmd_array(), '-print-file-name=include', check: true)
  compiler = executable(
    'orbitscope-compiler',
    'main.c',
    'oc-scratch.c',
    'oc-translate-burst.c',
    'oc-translate-run.c',
    'oc-translator.c',
    c_args: '-idirafter' + gcc_headers.stdout().strip(),
    include_directories: source_root,
    dependencies: [dependency('glib-2.0'), gccjit_dep],
    # GCC leaves its memory for the end of the process to free.
    override_options: ['b_sanitize=none'],
    install: true,
    install_dir: get_option('libexecdir'),
  )
endif
