formats_sources += files(
  'json.c',
  'lines.c',
  'rows.c',
  'traces.c',
)
