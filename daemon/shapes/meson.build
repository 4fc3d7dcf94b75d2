shapes_needs = [analysis, protocol]

shapes = declare_dependency(
  dependencies: shapes_needs,
  link_with: static_library('shapes', files('report.c', 'shapes.c'), dependencies: shapes_needs),
)
