test(
  'protocol',
  executable(
    'test_protocol',
    files('test_framing.c', 'test_json.c', 'test_positions.c', 'test_uri.c'),
    dependencies: [base, protocol, criterion],
  ),
)
