formats_sources += files(
  'columns.c',
  'json.c',
  'lines.c',
  'rows.c',
  'traces.c',
)
