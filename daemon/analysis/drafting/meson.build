analysis_sources += files(
  'merge.c',
  'merge_names.c',
  'merge_rules.c', 'merge_text.c',
  'mutate.c',
  'random_model.c',
)
