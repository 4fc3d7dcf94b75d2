analysis_sources += files(
  'actions.c',
  'answer.c',
  'expert.c',
  'interview.c',
  'plan.c',
  'questions.c',
  'stake.c',
  'topic.c',
)
