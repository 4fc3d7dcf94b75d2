test(
  'engine',
  executable(
    'test_engine',
    files(
      'brute_force.c',
      'cases.c',
      'specimen.c',
      'test_against_enumeration.c',
      'test_confirm.c',
      'test_hard_models.c',
      'test_hitting_set.c',
      'test_paper.c',
      'test_stepwise.c',
      'test_suite.c',
      'test_symmetry.c',
      'test_traces.c',
      'test_uses.c',
      'tied_cases.c',
    ),
    dependencies: [engine, criterion, maths],
  ),
  timeout: 300,
)
