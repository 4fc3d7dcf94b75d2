analysis_sources = files(
  'analysis.c',
  'diagnose.c',
  'diagnose_usage.c',
  'edit.c',
  'export.c',
  'import.c',
  'lookup.c',
  'points.c',
  'shares.c',
  'usage.c',
  'wording.c',
)
subdir('asking')
subdir('diagram')
subdir('drafting')
subdir('editing')
subdir('fixes')
subdir('hover')
subdir('report')
subdir('testing')

analysis = declare_dependency(
  dependencies: [engine, formats, gmp, maths, syntax],
  link_with: static_library(
    'analysis',
    analysis_sources,
    dependencies: [engine, formats, gmp, maths, syntax],
  ),
)
