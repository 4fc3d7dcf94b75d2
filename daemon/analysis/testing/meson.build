analysis_sources += files(
  'conformance.c',
  'impossible.c', 'judge.c',
)
