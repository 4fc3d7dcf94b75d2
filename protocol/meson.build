protocol_includes = include_directories('..')

protocol = declare_dependency(
  include_directories: protocol_includes,
  dependencies: cjson,
  link_with: static_library(
    'protocol',
    files(
      'bytes.c',
      'framing.c',
      'json.c',
      'positions.c',
      'rpc.c',
      'uri.c',
    ),
    include_directories: protocol_includes,
    dependencies: cjson,
  ),
)
