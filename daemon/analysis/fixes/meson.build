analysis_sources += files(
  'amend.c',
  'doubts.c',
  'fixes.c',
  'guards.c',
  'needed_mentions.c',
  'readings.c',
  'reduce.c',
  'remedy.c',
  'removal.c',
  'repack.c',
  'restate.c',
  'rule_fixes.c',
  'spelling.c',
)
subdir('repair')
