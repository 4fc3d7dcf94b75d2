analysis_sources += files(
  'conformance.c',
  'coverage.c',
  'setting_ranking.c',
  'impossible.c', 'judge.c',
  'live.c',
  'live_explain.c',
  'live_findings.c',
  'possible_settings.c',
  'shrink.c',
)
