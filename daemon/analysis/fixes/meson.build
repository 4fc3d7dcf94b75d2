analysis_sources += files(
  'amend.c',
  'doubts.c',
  'fixes.c',
  'guards.c',
  'readings.c',
  'reduce.c',
  'remedy.c',
  'removal.c',
  'repack.c',
  'restate.c',
  'rule_fixes.c',
  'sparing.c',
  'spelling.c',
)
subdir('repair')
