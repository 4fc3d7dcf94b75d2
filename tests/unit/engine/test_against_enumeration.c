// Every result of the engine, on seeded small models, against a list of all candidates.
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "engine/search/find.h"
#include "engine/space/operation.h"
#include "model/contradiction.h"
#include "specimen.h"

TestSuite(enumeration, .timeout = 120);

static bool is_exactly(Count count, size_t value) {
  return count.kind == COUNT_EXACT && strtoull(count.digits, NULL, 10) == value;
}

static bool check_status(Specimen *specimen) {
  Decision decision = engine_decide(&specimen->arena, specimen->engine);
  REQUIRE(decision.status == status_of(&specimen->candidates));
  REQUIRE(engine_existence(specimen->engine) ==
          (specimen->candidates.count ? EXISTENCE_SOME : EXISTENCE_NONE));
  REQUIRE(specimen->candidates.count == 0 || !answers_contradict(&specimen->model.answers));
  if (decision.status == STATUS_RESOLVED)
    REQUIRE(are_equivalent(decision.oracle, specimen->candidates.items[0]));
  REQUIRE(
      is_exactly(engine_count(&specimen->arena, specimen->engine, 0), specimen->candidates.count));
  return decision.status == STATUS_RESOLVED && specimen->candidates.count > 1;
}

Test(enumeration, status_oracle_and_count) {
  for_each_model(check_status);
}

static bool check_census(Specimen *specimen) {
  Census census = engine_census(&specimen->arena, specimen->engine, 0);
  size_t total = specimen->candidates.count;
  REQUIRE(census.complete && is_exactly(census.count, total));
  for (uint32_t at = 0; total && at < specimen->model.machine.choices.pick_count; at++) {
    size_t users = count_using(&specimen->candidates, at);
    REQUIRE((census.usage[at].standing == STANDING_RULED_OUT) == (users == 0));
    REQUIRE((census.usage[at].standing == STANDING_CERTAIN) == (users == total));
    REQUIRE(fabs(census.usage[at].share - (double)users / (double)total) < 1e-9);
  }
  return total > 0;
}

Test(enumeration, standings_and_shares) {
  for_each_model(check_census);
}

static bool check_blame(Specimen *specimen) {
  if (specimen->candidates.count)
    return false;
  Blame blame = engine_blame_conflict(&specimen->arena, specimen->engine);
  REQUIRE(blame.minimal && candidates_after(specimen, &blame.answers, SIZE_MAX).count == 0);
  for (size_t at = 0; at < blame.answers.count; at++)
    REQUIRE(candidates_after(specimen, &blame.answers, at).count > 0);
  return true;
}

Test(enumeration, conflicts_are_minimal) {
  for_each_model(check_blame);
}

// Options that differ, each of the right size, and that add up to the whole, are the partition.
static void require_partition(Specimen *specimen, Question *question) {
  engine_count_options(&specimen->arena, specimen->engine, question);
  size_t total = 0;
  for (size_t at = 0; at < question->options.count; at++) {
    const Option *option = &question->options.items[at];
    size_t size = count_giving(&specimen->candidates, question->test, option->outputs);
    REQUIRE(size > 0 && is_exactly(option->count, size));
    for (const Option *other = question->options.items; other < option; other++)
      REQUIRE(memcmp(other->outputs, option->outputs, question->test.length * sizeof(uint32_t)));
    total += size;
  }
  REQUIRE(total == specimen->candidates.count);
}

static bool check_partition(Specimen *specimen) {
  Test test = test_random(&specimen->arena, &specimen->model.machine, 6, &specimen->random);
  Partition whole = engine_partition(&specimen->arena, specimen->engine, test, 1000);
  REQUIRE(!whole.truncated && !whole.undecided);
  require_partition(specimen, &whole.question);
  Partition some = engine_partition(&specimen->arena, specimen->engine, test, 2);
  REQUIRE(some.truncated == (whole.question.options.count > 2));
  REQUIRE(some.question.options.count == (some.truncated ? 2 : whole.question.options.count));
  for (size_t at = 0; at < some.question.options.count; at++)
    REQUIRE(count_giving(&specimen->candidates, test, some.question.options.items[at].outputs) > 0);
  return some.truncated;
}

Test(enumeration, partitions) {
  for_each_model(check_partition);
}

static size_t count_differing_steps(const Question *question) {
  size_t count = 0;
  for (size_t step = 0; step < question->test.length; step++) {
    bool differs = false;
    for (size_t at = 1; at < question->options.count; at++)
      differs |=
          question->options.items[at].outputs[step] != question->options.items[0].outputs[step];
    count += differs;
  }
  return count;
}

static void require_fit_to_ask(Specimen *specimen, Question *question) {
  const Machine *machine = &specimen->model.machine;
  require_partition(specimen, question);
  REQUIRE(question->test.setting.named ==
          test_with_options_named(machine, question->test).setting.named);
  bool may_happen = false;
  for (size_t at = 0; at < question->options.count; at++)
    may_happen |= question->options.items[at].outputs[question->test.length - 1] != machine->never;
  REQUIRE(may_happen && question->options.count > 1);
}

static bool check_given_test(Specimen *specimen) {
  Model model = specimen->model;
  Test test = test_random(&specimen->arena, &model.machine, 8, &specimen->random);
  ARRAY_PUSH(&specimen->arena, &model.tests, (Test){.inputs = test.inputs, .length = test.length});
  bool is_question = false;
  for (uint32_t setting = 0; specimen->candidates.count && setting < model.machine.setting_count;
       setting++) {
    test.setting.number = setting;
    const uint32_t *outputs = candidate_run(&specimen->arena, specimen->candidates.items[0], test);
    is_question |= count_giving(&specimen->candidates, test, outputs) < specimen->candidates.count;
  }
  const Engine *engine = engine_open(&specimen->arena, &model, (Effort){0});
  NextQuestion next = engine_next_question(&specimen->arena, engine, &(QuestionPolicy){0});
  REQUIRE((next.given == 0) == is_question);
  if (is_question)
    require_fit_to_ask(specimen, &next.question);
  return is_question;
}

Test(enumeration, a_given_test_is_asked_if_it_is_a_question_in_any_setting) {
  for_each_model(check_given_test);
}

static bool check_questions(Specimen *specimen) {
  Status status = status_of(&specimen->candidates);
  QuestionPolicy policy = {.strategy = specimen->seed % 2 ? STRATEGY_BEST : STRATEGY_PAPER,
                           .max_options = 2 + (uint32_t)(specimen->seed % 7)};
  for (int round = 0; round < 3; round++) {
    NextQuestion next = engine_next_question(&specimen->arena, specimen->engine, &policy);
    REQUIRE(next.decision.status == status);
    REQUIRE(round > 0 || (next.question.options.count > 0) == (status == STATUS_OPEN));
    if (next.question.options.count == 0)
      return false;
    require_fit_to_ask(specimen, &next.question);
    REQUIRE(count_differing_steps(&next.question) > 0);
    REQUIRE(policy.strategy == STRATEGY_PAPER ||
            next.question.options.count <= policy.max_options ||
            count_differing_steps(&next.question) == 1);
    REQUIRE(!test_starts_with_any(next.question.test, &policy.avoid));
    ARRAY_PUSH(&specimen->arena, &policy.avoid, next.question.test);
  }
  return true;
}

Test(enumeration, questions_with_bounds_and_avoided_tests) {
  for_each_model(check_questions);
}

static void check_solver_on(Specimen *specimen, const Component *component) {
  Operation operation = operation_start(specimen->engine, ACTIVITY_CHOOSING, 0);
  CubeSearch search =
      search_prepare(&operation.scratch, &specimen->engine->space, component, &operation.budget);
  ComponentFinder finder = finder_open(&operation.scratch, &specimen->engine->space, &search);
  finder.patience = 0;
  uint32_t *chosen = operation_copy_witness(&operation, &operation.scratch);
  for (uint32_t at = 0; at < search.variable_count; at++) {
    for (uint32_t value = 0; value < search.variables[at].degree; value++) {
      uint32_t pick = search.variables[at].picks[value];
      Existence existence =
          finder_find(&finder, at, value, &operation.random, &operation.budget, chosen);
      REQUIRE(existence ==
              (count_using(&specimen->candidates, pick) ? EXISTENCE_SOME : EXISTENCE_NONE));
      REQUIRE(existence == EXISTENCE_NONE || chosen[component->choices.items[at]] == pick);
      for (size_t answer = 0; answer < specimen->model.answers.count; answer++)
        REQUIRE(candidate_agrees((Candidate){&specimen->model.machine, chosen},
                                 &specimen->model.answers.items[answer]));
    }
  }
  finder_close(&finder);
  operation_end(&operation);
}

static bool check_solver(Specimen *specimen) {
  const Space *space = &specimen->engine->space;
  if (specimen->candidates.count == 0 || space->components.count == 0 || space->deferred)
    return false;
  check_solver_on(specimen, &space->components.items[0]);
  return true;
}

// Small models would never get as far as the solver by themselves.
Test(enumeration, the_solver_takes_over_from_an_impatient_search) {
  for_each_model(check_solver);
}

static bool check_formula(Specimen *specimen) {
  if (specimen->candidates.count > 12)
    return false;
  Encoder encoder = {.arena = &specimen->arena};
  REQUIRE(engine_formula(&specimen->arena, specimen->engine, &encoder.formula));
  Solver *solver = solver_open(&encoder);
  Budget budget = budget_start((Effort){0});
  size_t solutions = 0;
  for (; solutions <= 12 && solver_solve(solver, 0, &budget) == EXISTENCE_SOME; solutions++) {
    for (int32_t variable = 1; variable <= (int32_t)encoder.formula.variable_count; variable++)
      encoder_add(&encoder, solver_holds(solver, variable) ? -variable : variable);
    encoder_add(&encoder, 0);
  }
  solver_close(solver);
  REQUIRE(solutions == specimen->candidates.count);
  return solutions > 1;
}

Test(enumeration, the_formula_has_one_solution_a_candidate) {
  for_each_model(check_formula);
}

static uint32_t transition_at(Candidate candidate, Test test, size_t step) {
  const Machine *machine = candidate.machine;
  uint32_t taken =
      machine_taken(machine, candidate.chosen, machine_start_pair(machine) + test.setting.number);
  for (size_t at = 0; at < step; at++)
    taken =
        machine_taken(machine, candidate.chosen,
                      machine_pair(machine, machine->transitions[taken].target, test.inputs[at]));
  return taken;
}

static bool check_paths(Specimen *specimen) {
  Test test = test_random(&specimen->arena, &specimen->model.machine, 6, &specimen->random);
  Paths paths = engine_paths(&specimen->arena, specimen->engine, test);
  REQUIRE(paths.exact == (specimen->candidates.count > 0));
  for (size_t step = 0; paths.exact && step <= test.length; step++) {
    Indices taken = {0};
    for (size_t at = 0; at < specimen->candidates.count; at++)
      ARRAY_PUSH(&specimen->arena, &taken,
                 transition_at(specimen->candidates.items[at], test, step));
    indices_sort(&taken);
    REQUIRE(taken.count == paths.taken[step].count);
    for (size_t at = 0; at < taken.count; at++)
      REQUIRE(taken.items[at] == paths.taken[step].items[at]);
  }
  return paths.exact;
}

Test(enumeration, paths_hold_exactly_the_transitions_taken) {
  for_each_model(check_paths);
}

static bool asks(const Machine *machine, uint32_t transition, uint32_t choice) {
  Selector selector = machine->selectors[machine->transitions[transition].pair];
  for (uint32_t at = selector.first; at < selector.end; at++)
    if (machine->choices.forks[at].choice == choice)
      return true;
  return false;
}

// Whether some response leaves none of the candidates that have some pick of the choice.
static bool may_rule_out_a_pick(Specimen *specimen, const Question *question, uint32_t choice) {
  const uint32_t *first_pick = specimen->model.machine.choices.first_pick;
  for (uint32_t pick = first_pick[choice]; pick < first_pick[choice + 1]; pick++) {
    Candidates having = {0};
    for (size_t at = 0; at < specimen->candidates.count; at++)
      if (specimen->candidates.items[at].chosen[choice] == pick)
        ARRAY_PUSH(&specimen->arena, &having, specimen->candidates.items[at]);
    for (size_t at = 0; having.count && at < question->options.count; at++)
      if (count_giving(&having, question->test, question->options.items[at].outputs) == 0)
        return true;
  }
  return false;
}

static bool check_focus(Specimen *specimen) {
  const Machine *machine = &specimen->model.machine;
  uint32_t choice = random_below(&specimen->random, machine->choices.count);
  QuestionPolicy policy = {.max_options = OPTIONS_MOST};
  NextQuestion next = engine_question_about(&specimen->arena, specimen->engine, &policy, choice);
  REQUIRE(next.decision.status == status_of(&specimen->candidates));
  if (next.question.options.count == 0)
    return false;
  require_fit_to_ask(specimen, &next.question);
  bool reached = false;
  for (size_t at = 0; at < specimen->candidates.count; at++)
    for (size_t step = 0; step <= next.question.test.length; step++)
      reached |= asks(
          machine, transition_at(specimen->candidates.items[at], next.question.test, step), choice);
  REQUIRE(reached || (choice >= machine->choices.first_doubt &&
                      may_rule_out_a_pick(specimen, &next.question, choice)));
  return true;
}

Test(enumeration, a_question_about_a_choice_leads_through_it_or_rules_out_a_reading) {
  for_each_model(check_focus);
}

static bool is_repaired_by(Specimen *specimen, const Transition *additions, size_t count) {
  Arena scratch = {0};
  Model model = specimen->model;
  MachineDraft draft = {&scratch, model.machine.state_count, model.machine.input_count, {0}};
  for (size_t at = 0; at < model.machine.transition_count + count; at++)
    ARRAY_PUSH(&scratch, &draft.added,
               at < count ? additions[at] : model.machine.transitions[at - count]);
  model.machine = machine_build(&scratch, &draft, 0, NULL);
  bool repaired = enumerate(&scratch, &model).count > 0;
  arena_release(&scratch);
  return repaired;
}

static bool check_repair(Specimen *specimen) {
  enum { OUTPUTS = 3 };
  if (specimen->candidates.count)
    return false;
  Repair repair = engine_repair(&specimen->arena, specimen->engine, OUTPUTS);
  REQUIRE(repair.outcome != REPAIR_UNDECIDED);
  if (repair.outcome == REPAIR_FOUND)
    REQUIRE(is_repaired_by(specimen, repair.additions.items, repair.additions.count));
  const Machine *machine = &specimen->model.machine;
  uint32_t moves = OUTPUTS * machine->state_count;
  for (uint32_t at = 0; repair.additions.count != 1 && at < (machine->pair_count - 1) * moves; at++)
    REQUIRE(!is_repaired_by(specimen, &(Transition){at / moves, at % OUTPUTS, at % moves / OUTPUTS},
                            1));
  return repair.outcome == REPAIR_FOUND;
}

Test(enumeration, a_repair_works_and_is_one_transition_whenever_one_would_do) {
  for_each_flat_model(check_repair);
}
