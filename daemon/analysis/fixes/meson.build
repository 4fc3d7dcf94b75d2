analysis_sources += files(
  'amend.c',
  'fixes.c',
  'guards.c',
  'readings.c',
  'reduce.c',
  'remedy.c',
  'removal.c',
  'repack.c',
  'restate.c',
  'sparing.c',
  'spelling.c',
)
subdir('repair')
