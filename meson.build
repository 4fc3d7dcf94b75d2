project(
  'nfsm',
  'c',
  version: '0.1.0',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=release', 'b_ndebug=if-release'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-DNFSM_VERSION="@0@"'.format(meson.project_version()),
  # Estimates and questions must not depend on whether the processor fuses multiply and add.
  '-ffp-contract=off',
  '-Wconversion',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wvla',
  language: 'c',
)

cjson = dependency('libcjson', include_type: 'system')
expat = dependency('expat', include_type: 'system')
gmp = dependency('gmp', include_type: 'system')
libuv = dependency('libuv', include_type: 'system')
threads = dependency('threads')
maths = cc.find_library('m', required: false)
loader = cc.find_library('dl', required: false)
cryptominisat = cc.find_library('cryptominisat5', has_headers: 'cryptominisat5/cryptominisat_c.h')

# Where Expat has 64-bit positions, it deprecates the others.
if cc.has_function('XML_GetCurrentByteIndex64', prefix: '#include <expat.h>', dependencies: expat)
  add_project_arguments('-DHAVE_EXPAT_64', language: 'c')
endif

includes = include_directories('.', 'daemon')

subdir('daemon/base')
subdir('daemon/model')
subdir('daemon/engine')
subdir('daemon/syntax')
subdir('daemon/formats')
subdir('daemon/analysis')
subdir('protocol')
subdir('daemon/shapes')
subdir('daemon/server')
subdir('daemon/cli')

cli = declare_dependency(
  dependencies: server,
  link_with: static_library('cli', cli_sources, dependencies: server),
)
nfsm = executable('nfsm', 'daemon/cli/main.c', dependencies: cli, install: true)

custom_target(
  'layers',
  command: [
    find_program('python3'),
    files('daemon/check_layers.py'),
    meson.project_source_root(),
    meson.project_build_root(),
    '@OUTPUT@',
    '@DEPFILE@',
  ],
  depends: nfsm,
  output: 'layers.checked',
  depfile: 'layers.d',
  build_by_default: true,
)

data = get_option('datadir')
subdir('daemon/cli/describe')
subdir('editor-extensions')
configure_file(
  input: 'protocol/openrpc.json',
  output: 'openrpc.json',
  configuration: {'VERSION': meson.project_version()},
  install_dir: data / 'nfsm',
)

# The manual keeps the layout of the source, so that its links hold.
manual = data / 'doc/nfsm'
install_data('README.md', install_dir: manual)
install_subdir('docs', install_dir: manual)
install_subdir('examples', install_dir: manual, exclude_directories: 'locker/__pycache__')
install_symlink('protocol', install_dir: manual, pointing_to: '../../nfsm')
install_symlink(
  'vim',
  install_dir: manual / 'editor-extensions',
  pointing_to: '../../../vim/vimfiles/pack/nfsm/start/nfsm',
)

if get_option('tests')
  subdir('tests')
endif
if get_option('tests') or get_option('fuzzers')
  subdir('tests/fuzz')
endif
