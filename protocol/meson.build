protocol_needs = [base, cjson]

protocol = declare_dependency(
  dependencies: protocol_needs,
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
    dependencies: protocol_needs,
  ),
)
