analysis_sources += files(
  'hover.c',
  'page.c',
  'path.c',
  'state.c',
  'transition.c',
  'word.c',
)
