analysis_sources += files(
  'drawing.c',
  'drawing_dot.c',
  'graph.c',
  'short_names.c',
)
