analysis_sources = files(
  'analysis.c',
  'edit.c',
  'export.c',
  'findings.c',
  'import.c',
  'points.c',
  'resolve.c',
  'shares.c',
  'standings.c',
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
