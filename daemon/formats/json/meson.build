formats_sources += files(
  'json.c',
  'read.c',
  'scanner.c',
)
