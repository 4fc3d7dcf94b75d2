#include "cli/testing/programs.h"

#include "base/parallel.h"
#include "cli/display.h"
#include "cli/mining/program_protocol.h"

enum { STEPS_SHOWN = 40 };

typedef struct {
  Text request, received;
  const char *problem;
} Exchange;

// A thread for each copy passes lines, and only the caller's reads or writes JSON. Errands are
// taken in order, so all those before one with a problem are done.
typedef struct {
  Child *children;
  Arena *arenas; // For each copy.
  ChildTimeout timeout;
  Exchange *exchanges;
  size_t count;
  atomic_size_t next;
} ExchangeBatch;

Programs programs_open(Invocation *invocation, const Vocabulary *names) {
  size_t count = invocation->flags[FLAG_PROCESSES].number;
  return (Programs){.invocation = invocation,
                    .names = vocabulary_extensible(invocation->arena, names),
                    .children = ARENA_NEW(invocation->arena, Child, count),
                    .count = count};
}

static void run_errands(void *context, size_t copy) {
  ExchangeBatch *batch = context;
  for (size_t at; (at = atomic_fetch_add(&batch->next, 1)) < batch->count;) {
    Exchange *exchange = &batch->exchanges[at];
    Arena scratch = {0};
    Text received = {0};
    const char *problem = child_exchange(&scratch, &batch->children[copy], exchange->request,
                                         batch->timeout, &received);
    if (problem) {
      exchange->problem = arena_format(&batch->arenas[copy], "%s", problem);
      atomic_store(&batch->next, batch->count);
    } else {
      exchange->received = (Text){
          arena_string(&batch->arenas[copy], received.bytes, received.length), received.length};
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
  ExchangeBatch batch = {
      .children = programs->children,
      .arenas = ARENA_NEW(&arena, Arena, copies),
      .timeout = {(unsigned)invocation->flags[FLAG_TIMEOUT].number, flag_get(FLAG_TIMEOUT)->name},
      .exchanges = ARENA_NEW(&arena, Exchange, count),
      .count = count};
  for (size_t at = 0; at < count; at++)
    batch.exchanges[at].request =
        program_protocol_request(&arena, &programs->names, tests[at], false);
  const char *problem = start(&arena, programs, copies);
  if (!problem)
    parallel_each((Workers){.jobs = (uint32_t)copies}, copies, run_errands, &batch);

  size_t answered = 0;
  while (answered < count && !problem) {
    const Exchange *exchange = &batch.exchanges[answered];
    problem = exchange->problem
                  ? exchange->problem
                  : program_protocol_read(&arena, invocation->arena, &programs->names,
                                          tests[answered], exchange->received, outputs[answered]);
    answered += !problem;
  }
  if (problem)
    break_down(programs, tests[answered], problem);
  for (size_t at = 0; at < copies; at++)
    arena_release(&batch.arenas[at]);
  arena_release(&arena);
  return answered;
}

Implementation programs_implementation(Programs *programs) {
  return (Implementation){run, programs};
}

void programs_on_breakdown(void *context, bool is_excused) {
  Programs *programs = context;
  const char **first = is_excused ? &programs->excused : &programs->trouble;
  *first = *first ? *first : programs->pending;
  programs->pending = NULL;
}

typedef struct {
  Child *children;
  bool lets_finish;
} Stopping;

static void stop_one(void *context, size_t copy) {
  const Stopping *stopping = context;
  child_stop(&stopping->children[copy], stopping->lets_finish);
}

void programs_stop(Programs *programs, bool lets_finish) {
  parallel_each((Workers){.jobs = (uint32_t)programs->count}, programs->count, stop_one,
                &(Stopping){programs->children, lets_finish});
}
