analysis_sources += files(
  'document.c',
  'evidence.c',
  'markup.c',
  'report.c',
)
