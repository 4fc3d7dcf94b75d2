test(
  'formats',
  executable(
    'test_formats',
    files('test_formats.c', 'test_round_trip.c', 'test_records.c', 'test_labels.c'),
    dependencies: [formats, criterion],
  ),
  timeout: 180,
)
