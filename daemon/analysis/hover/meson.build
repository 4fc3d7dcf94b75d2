analysis_sources += files(
  'hover.c',
  'path.c',
  'state.c',
  'transition.c',
  'word.c',
  'writer.c',
)
