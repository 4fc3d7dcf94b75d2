analysis_sources += files(
  'changes.c',
  'mending.c',
  'search.c',
  'suspects.c',
)
