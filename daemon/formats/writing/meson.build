formats_sources += files(
  'arrows.c',
  'diagram.c',
  'expression.c',
  'losses.c',
  'scxml.c',
)
