#include "engine/questions/stepwise.h"

Test stepwise_scenario(const Model *model, const QuestionPolicy *policy) {
  if (policy->strategy != STRATEGY_STEPWISE || model->answers.count == 0)
    return (Test){0};
  const Answer *last = &model->answers.items[model->answers.count - 1];
  // A longer line would speak of one setting only, and would fill in each `?` unseen.
  bool is_plain = last->kind == ANSWER_EXPECT && !last->also;
  for (size_t step = 0; is_plain && step < last->test.length; step++)
    is_plain = last->outputs[step] != ANY_OUTPUT;
  return is_plain && last->test.length < SCENARIO_MOST_STEPS ? last->test : (Test){0};
}

bool stepwise_continues(Test scenario, Test test) {
  return scenario.length > 0 && test.length > scenario.length &&
         test.length <= SCENARIO_MOST_STEPS && test.setting.number == scenario.setting.number &&
         test_starts_with(test, scenario);
}

size_t stepwise_option_limit(const QuestionPolicy *policy) {
  return policy->strategy == STRATEGY_STEPWISE ? 1 : policy->max_options;
}
