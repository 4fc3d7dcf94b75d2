analysis_sources += files(
  'amend.c',
  'fixes.c',
  'reduce.c',
  'remedy.c',
  'removal.c',
  'spelling.c',
)
subdir('repair')
