analysis_sources += files(
  'actions.c',
  'answer.c',
  'expert.c',
  'interview.c',
  'plan.c',
  'plan_prompts.c',
  'folding.c',
  'questions.c',
  'stake.c',
  'topic.c',
)
