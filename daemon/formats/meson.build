formats_sources = files(
  'assignments.c',
  'dimacs.c',
  'formats.c',
  'importer.c',
  'translation.c',
  'unknown.c',
)
formats_dependencies = [engine, syntax]
subdir('chart')
subdir('dot')
subdir('json')
subdir('label')
subdir('meaning')
subdir('scxml')
subdir('table')
subdir('trace')
subdir('writing')

formats = declare_dependency(
  dependencies: formats_dependencies,
  link_with: static_library('formats', formats_sources, dependencies: formats_dependencies),
)
