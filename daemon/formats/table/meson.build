formats_sources += files(
  'cell.c',
  'grid.c',
  'header.c',
  'list.c',
  'lookalikes.c',
  'markdown.c',
  'page.c',
  'reading.c',
  'records.c',
  'sheet.c',
  'states.c',
  'write.c',
)
