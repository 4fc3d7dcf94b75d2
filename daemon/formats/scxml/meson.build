formats_sources += files(
  'content.c',
  'read.c',
  'xml.c',
)
formats_dependencies += expat
