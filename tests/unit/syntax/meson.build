test(
  'syntax',
  executable(
    'test_syntax',
    files('test_rules.c', 'test_source.c'),
    dependencies: [syntax, criterion],
  ),
  timeout: 180,
)
