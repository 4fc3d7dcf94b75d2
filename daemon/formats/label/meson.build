formats_sources += files(
  'bounds.c',
  'brackets.c',
  'code.c',
  'label.c',
  'script.c',
  'variables.c',
)
