analysis_sources += files(
  'behaviour.c',
  'merge.c',
  'merge_files.c',
  'merge_heading.c',
  'merge_names.c',
  'merge_rules.c',
  'merge_text.c',
  'mutate.c',
  'random_model.c',
)
