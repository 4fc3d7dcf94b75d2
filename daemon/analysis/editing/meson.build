analysis_sources += files(
  'completion.c',
  'cursor.c',
  'hints.c',
  'keywords.c',
  'layout.c',
  'lenses.c',
  'occurrences.c',
  'outline.c',
  'rename.c',
  'slot.c',
)
