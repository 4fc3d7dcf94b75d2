// The running example of Nguena Timo's paper, with states 1 to 4 numbered from 0.
#include <criterion/criterion.h>
#include <string.h>

#include "cases.h"

TestSuite(paper, .timeout = 20);

// Each row is source, input, output and target.
static Machine machine_of(Arena *arena, const char *const *rows, size_t count) {
  MachineDraft draft = {.arena = arena, .state_count = 4, .input_count = 2};
  for (const char *const *row = rows; row < rows + count; row++)
    machine_draft_add(&draft, (uint32_t)((*row)[0] - '1'), (uint32_t)((*row)[1] - 'a'),
                      (uint32_t)((*row)[2] - '0'), (uint32_t)((*row)[3] - '1'));
  return machine_build(arena, &draft, 0, NULL);
}

static Case figure_one(Arena *arena) {
  // The first eight are the proper oracle.
  static const char *const rows[] = {"1a01", "1b02", "2a03", "2b02", "3a03", "3b04",
                                     "4a11", "4b04", "3a13", "3b03", "4a12"};
  return case_of(arena, machine_of(arena, rows, LENGTH_OF(rows)), machine_of(arena, rows, 8));
}

static Test spelled(Arena *arena, const char *letters, char zero) {
  uint32_t *numbers = ARENA_NEW(arena, uint32_t, strlen(letters));
  for (size_t at = 0; letters[at]; at++)
    numbers[at] = (uint32_t)(letters[at] - zero);
  return (Test){.inputs = numbers, .length = strlen(letters)};
}

static const char *count_of(Arena *arena, const Model *model) {
  return engine_count(arena, engine_open(arena, model, (Effort){0}), 0).digits;
}

Test(paper, table_one) {
  Arena arena = {0};
  Case item = figure_one(&arena);
  const Engine *engine = engine_open(&arena, &item.model, (Effort){0});
  Question question = engine_partition(&arena, engine, spelled(&arena, "babaab", 'a'), 9).question;
  engine_count_options(&arena, engine, &question);
  static const char *const table[][2] = {{"000000", "2"}, {"000100", "4"}, {"000110", "2"}};
  cr_assert_eq(question.options.count, 3);
  for (size_t at = 0; at < 3; at++) {
    cr_assert_arr_eq(question.options.items[at].outputs, spelled(&arena, table[at][0], '0').inputs,
                     6 * sizeof(uint32_t));
    cr_assert_str_eq(question.options.items[at].count.digits, table[at][1]);
  }
  arena_release(&arena);
}

Test(paper, answers_leave_eight_then_four_then_three) {
  Arena arena = {0};
  Case item = figure_one(&arena);
  cr_assert_str_eq(count_of(&arena, &item.model), "8");
  case_add_true_answer(&arena, &item, spelled(&arena, "babaab", 'a'));
  cr_assert_str_eq(count_of(&arena, &item.model), "4");
  case_add_true_answer(&arena, &item, spelled(&arena, "babaaa", 'a'));
  cr_assert_str_eq(count_of(&arena, &item.model), "3");
  arena_release(&arena);
}

Test(paper, one_test_is_not_adequate_until_the_missing_ones_are_added) {
  Arena arena = {0};
  Case item = figure_one(&arena);
  ARRAY_PUSH(&arena, &item.model.tests, spelled(&arena, "babaab", 'a'));
  Expert expert = expert_knowing(&item.truth);
  Mining tried = engine_try_given_tests(&arena, &item.model, (Effort){0}, expert);
  cr_assert_eq(tried.next.decision.status, STATUS_OPEN);
  cr_assert_str_eq(count_of(&arena, &tried.model), "4");
  while (tried.next.decision.status == STATUS_OPEN) {
    ARRAY_PUSH(&arena, &item.model.tests, tried.next.question.test);
    tried = engine_try_given_tests(&arena, &item.model, (Effort){0}, expert);
  }
  cr_assert(are_equivalent(tried.next.decision.oracle, item.truth));
  arena_release(&arena);
}

Test(paper, both_strategies_ask_the_given_test_first_and_find_the_oracle) {
  Arena arena = {0};
  Case item = figure_one(&arena);
  Test given = spelled(&arena, "babaab", 'a');
  ARRAY_PUSH(&arena, &item.model.tests, given);
  for (Strategy strategy = STRATEGY_BEST; strategy <= STRATEGY_PAPER; strategy++) {
    Mining mining = mine_to_the_truth(&arena, item, (QuestionPolicy){.strategy = strategy});
    cr_assert(test_starts_with(mining.model.answers.items[0].test, given));
  }
  arena_release(&arena);
}

Test(paper, an_expert_outside_the_model_is_not_recorded) {
  Arena arena = {0};
  static const char *const ones[] = {"1a11", "1b11"};
  Case item = case_of(&arena, figure_one(&arena).model.machine, machine_of(&arena, ones, 2));
  Mining mining = engine_mine(&arena, &item.model, (Effort){0}, &(QuestionPolicy){0},
                              expert_knowing(&item.truth));
  cr_assert_eq(mining.implausible[0], 1);
  cr_assert_eq(mining.model.answers.count, 0);
  arena_release(&arena);
}
