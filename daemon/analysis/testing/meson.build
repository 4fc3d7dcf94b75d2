analysis_sources += files(
  'conformance.c',
  'coverage.c',
  'impossible.c', 'judge.c',
)
