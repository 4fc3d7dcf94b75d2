formats_sources += files(
  'cell.c',
  'grid.c',
  'header.c',
  'list.c',
  'lookalikes.c',
  'reading.c',
  'records.c',
  'sheet.c',
  'write.c',
)
