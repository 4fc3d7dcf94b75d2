test(
  'analysis',
  executable(
    'test_analysis',
    files('test_analysis.c', 'test_asking.c', 'test_reduce.c', 'test_reduce_rules.c', 'test_rewriting.c'),
    dependencies: [analysis, criterion],
  ),
  timeout: 180,
)
