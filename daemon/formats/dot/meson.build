formats_sources += files(
  'dot.c',
  'graph.c',
  'label.c',
  'lexer.c',
  'read.c',
  'roles.c',
  'states.c',
  'text.c',
)
