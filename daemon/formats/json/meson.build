formats_sources += files(
  'graphwalker.c',
  'json.c',
  'read.c',
  'scanner.c',
  'value.c',
  'xstate/actions.c',
  'xstate/arrows.c',
  'xstate/states.c',
  'xstate/targets.c',
)
