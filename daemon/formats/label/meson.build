formats_sources += files(
  'brackets.c',
  'label.c',
)
