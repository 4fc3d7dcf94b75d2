analysis_sources += files(
  'conformance.c',
  'contest.c',
  'coverage.c',
  'impossible.c', 'judge.c',
  'live.c',
  'live_findings.c',
  'live_grounds.c',
  'settings.c',
  'shrink.c',
)
