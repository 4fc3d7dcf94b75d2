formats_sources += files(
  'chart.c',
  'find.c',
  'label.c',
  'mermaid.c',
  'plantuml.c',
  'scan.c',
  'statement.c',
  'write.c',
)
