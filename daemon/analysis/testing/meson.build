analysis_sources += files(
  'conformance.c',
  'judge.c',
)
