model = declare_dependency(
  dependencies: base,
  link_with: static_library(
    'model',
    files(
      'align.c',
      'avoidance.c',
      'candidate.c',
      'compare.c',
      'contradiction.c',
      'generate.c',
      'identifiers.c',
      'machine.c',
      'match.c',
      'minimise.c',
      'model.c',
      'selector.c',
      'suite.c',
      'trail.c',
      'unite.c',
    ),
    dependencies: base,
  ),
)
