#include "cli/testing/programs.h"

#include "base/parallel.h"
#include "cli/mining/exchange.h"
#include "cli/report.h"

enum { STEPS_SHOWN = 40 };

typedef struct {
  Text request, received;
  const char *problem;
} Errand;

// A thread for each copy passes lines, and only the caller's reads or writes JSON. Errands are
// taken in order, so all those before one with a problem are done.
typedef struct {
  Child *children;
  Arena *arenas; // For each copy.
  Patience patience;
  Errand *errands;
  size_t count;
  atomic_size_t next;
} Round;

Programs programs_open(Invocation *invocation, const Vocabulary *names) {
  size_t count = invocation->flags[FLAG_PROCESSES].number;
  return (Programs){.invocation = invocation,
                    .names = vocabulary_extensible(invocation->arena, names),
                    .children = ARENA_NEW(invocation->arena, Child, count),
                    .count = count};
}

static void run_errands(void *context, size_t copy) {
  Round *round = context;
  for (size_t at; (at = atomic_fetch_add(&round->next, 1)) < round->count;) {
    Errand *errand = &round->errands[at];
    Arena scratch = {0};
    Text received = {0};
    const char *problem = child_exchange(&scratch, &round->children[copy], errand->request,
                                         round->patience, &received);
    if (problem) {
      errand->problem = arena_format(&round->arenas[copy], "%s", problem);
      atomic_store(&round->next, round->count);
    } else {
      errand->received = (Text){arena_string(&round->arenas[copy], received.bytes, received.length),
                                received.length};
    }
    arena_release(&scratch);
  }
}

static const char *start(Arena *arena, Programs *programs, size_t copies) {
  const char *command = programs->invocation->flags[FLAG_COMMAND].text, *problem = NULL;
  for (size_t at = 0; at < copies && !problem; at++)
    if (!programs->children[at].guard)
      problem = child_start(arena, &programs->children[at], command);
  return problem;
}

static void break_down(Programs *programs, Test test, const char *problem) {
  Arena *arena = programs->invocation->arena;
  Test shown = {.inputs = test.inputs,
                .length = test.length < STEPS_SHOWN ? test.length : STEPS_SHOWN};
  if (!programs->pending)
    programs->pending = arena_format(arena, "asked `%s%s`, the program %s",
                                     shown_steps(arena, &programs->names, shown, NULL),
                                     shown.length < test.length ? " ..." : "", problem);
  programs_stop(programs, false);
}

static size_t run(void *context, const Test *tests, size_t count, uint32_t *const *outputs) {
  Programs *programs = context;
  Invocation *invocation = programs->invocation;
  Arena arena = {0};
  size_t copies = count < programs->count ? count : programs->count;
  Round round = {
      .children = programs->children,
      .arenas = ARENA_NEW(&arena, Arena, copies),
      .patience = {(unsigned)invocation->flags[FLAG_TIMEOUT].number, flag_get(FLAG_TIMEOUT)->name},
      .errands = ARENA_NEW(&arena, Errand, count),
      .count = count};
  for (size_t at = 0; at < count; at++)
    round.errands[at].request = exchange_request(&arena, &programs->names, tests[at], false);
  const char *problem = start(&arena, programs, copies);
  if (!problem)
    parallel_each((Crew){.jobs = (uint32_t)copies}, copies, run_errands, &round);

  size_t answered = 0;
  while (answered < count && !problem) {
    const Errand *errand = &round.errands[answered];
    problem = errand->problem ? errand->problem
                              : exchange_read(&arena, invocation->arena, &programs->names,
                                              tests[answered], errand->received, outputs[answered]);
    answered += !problem;
  }
  if (problem)
    break_down(programs, tests[answered], problem);
  for (size_t at = 0; at < copies; at++)
    arena_release(&round.arenas[at]);
  arena_release(&arena);
  return answered;
}

Subject programs_subject(Programs *programs) {
  return (Subject){run, programs};
}

void programs_rule_on_breakdown(void *context, bool is_excused) {
  Programs *programs = context;
  const char **first = is_excused ? &programs->excused : &programs->trouble;
  *first = *first ? *first : programs->pending;
  programs->pending = NULL;
}

typedef struct {
  Child *children;
  bool patiently;
} Farewell;

static void stop_one(void *context, size_t copy) {
  const Farewell *farewell = context;
  child_stop(&farewell->children[copy], farewell->patiently);
}

void programs_stop(Programs *programs, bool patiently) {
  parallel_each((Crew){.jobs = (uint32_t)programs->count}, programs->count, stop_one,
                &(Farewell){programs->children, patiently});
}
