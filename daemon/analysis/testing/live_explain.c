#include "analysis/testing/live_explain.h"

#include "analysis/usage.h"

enum { MOST_DECIDED = 3, BLAME_BUDGET = 50 };

typedef struct {
  const LiveRun *live;
  const Engine *engine;
  Census census; // Taken when it is first needed.
} Tracer;

static Indices answers_behind(Tracer *tracer, uint32_t choice) {
  Arena *arena = tracer->live->arena;
  const Source *source = tracer->live->source;
  if (!tracer->census.count.digits)
    tracer->census = usage_census(arena, source, tracer->engine, PRECISION_QUICK);
  const uint32_t *first = source->named.model.machine.choices.first_pick + choice;
  ARRAY(Use) uses = {0};
  for (uint32_t pick = first[0]; tracer->census.usage && pick < first[1]; pick++)
    if (tracer->census.usage[pick].standing == STANDING_RULED_OUT)
      ARRAY_PUSH(arena, &uses,
                 pick < source->spec.alternatives.count ? usage_of_alternative(source, pick)
                                                        : (Use){pick, NULL});
  Blame blame = {0};
  if (uses.count)
    blame = engine_blame_use(arena, tracer->engine, uses.items, uses.count);
  return blame.minimal ? blame.answers : (Indices){0};
}

static void add_choice(Tracer *tracer, uint32_t choice, size_t step,
                       FailureExplanation *explanations) {
  const LiveRun *live = tracer->live;
  Candidate oracle = live->settings.oracle;
  DecidedPoint decided = {.step = step, .pick = oracle.chosen[choice]};
  if (explanations->decided.count == MOST_DECIDED ||
      choice_degree(&oracle.machine->choices, choice) < 2)
    return;
  for (size_t at = 0; at < explanations->decided.count; at++)
    if (explanations->decided.items[at].pick == decided.pick)
      return;
  decided.point = point_of_choice(live->arena, live->source, choice);
  decided.answers = answers_behind(tracer, choice);
  ARRAY_PUSH(live->arena, &explanations->decided, decided);
}

static void add_pair(Tracer *tracer, uint32_t pair, size_t step, FailureExplanation *explanations) {
  Candidate oracle = tracer->live->settings.oracle;
  const ChoiceTable *choices = &oracle.machine->choices;
  for (uint32_t at = oracle.machine->selectors[pair].first; at < EXIT_LEAF;) {
    Fork fork = choices->forks[at];
    at = fork_exit(choices, fork, oracle.chosen[fork.choice]);
    add_choice(tracer, fork.choice, step, explanations);
  }
}

static FailureExplanation grounds_of(Tracer *tracer, Test test) {
  const LiveRun *live = tracer->live;
  const Specification *spec = &live->source->spec;
  Candidate oracle = live->settings.oracle;
  const uint32_t *pairs =
      possible_settings_pairs(live->arena, &live->settings, test.setting.number, test);

  uint32_t mention =
      spec->alternatives.items[possible_settings_last_alternative(&live->settings, test)]
          .first_mention;
  FailureExplanation explanations = {.expected = candidate_run(live->arena, oracle, test),
                                     .line = mention == NONE ? NONE
                                                             : spec->mentions.items[mention].line};
  for (size_t step = test.length; step-- > 0;)
    add_pair(tracer, pairs[step], step, &explanations);
  add_pair(tracer, machine_start_pair(oracle.machine) + test.setting.number, 0, &explanations);
  return explanations;
}

FailureExplanation *live_explain(const LiveRun *live) {
  Effort effort = effort_at_most(live->effort, BLAME_BUDGET);
  Tracer tracer = {.live = live, .engine = engine_with_effort(live->arena, live->engine, effort)};
  FailureExplanation *explanations =
      ARENA_NEW(live->arena, FailureExplanation, live->findings.count);
  for (size_t at = 0; at < live->findings.count; at++)
    explanations[at] = grounds_of(&tracer, live->findings.items[at].failure.test);
  return explanations;
}
