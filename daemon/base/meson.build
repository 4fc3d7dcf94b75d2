base = declare_dependency(
  dependencies: threads,
  include_directories: includes,
  link_with: static_library(
    'base',
    files(
      'arena.c',
      'array.c',
      'base64.c',
      'budget.c',
      'buffer.c',
      'columns.c',
      'encoding.c',
      'file.c',
      'json_scanner.c',
      'key_map.c',
      'names.c',
      'parallel.c',
      'temporary.c',
      'utf8.c',
    ),
    include_directories: includes,
  ),
)
