analysis_sources += files(
  'changes.c',
  'rule_syntax.c',
  'search.c',
  'suspects.c',
)
