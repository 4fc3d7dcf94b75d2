#include "engine/conflicts/blame.h"

#include "engine/search/find.h"

typedef struct {
  Operation *operation;
  const Space *base;
  Indices needed; // Answers known to belong to the set, in descending order.
} BlameSearch;

// Whether the needed answers and the first `count` of the others leave a candidate.
static Existence try_answers(BlameSearch *search, size_t count) {
  Operation *operation = search->operation;
  const Answer *all = operation->engine->model.answers.items;
  Arena scratch = {0};
  Answer *answers = ARENA_NEW(&scratch, Answer, search->needed.count + count);
  for (size_t at = 0; at < count + search->needed.count; at++)
    answers[at] = all[at < count ? at : search->needed.items[at - count]];
  uint32_t *chosen = NULL;
  Existence existence =
      find_candidate_afresh(&scratch, search->base, answers, search->needed.count + count,
                            &operation->random, &operation->budget, &chosen);
  arena_release(&scratch);
  return existence;
}

// Lowers `enough`, a number of first answers that leaves no candidate, as far as it goes.
static bool shorten(BlameSearch *search, size_t *enough) {
  // The first try is without any, which ends most inquiries.
  for (size_t least = 0, middle = 0; least < *enough; middle = least + (*enough - least) / 2) {
    Existence existence = try_answers(search, middle);
    if (existence == EXISTENCE_UNDECIDED)
      return false;
    if (existence == EXISTENCE_NONE)
      *enough = middle;
    else
      least = middle + 1;
  }
  return true;
}

// The last answer of the shortest sufficient run is needed. The rest of the set lies before it.
Blame blame_answers(Arena *arena, Operation *operation, const Space *base) {
  BlameSearch search = {.operation = operation, .base = base};
  size_t enough = operation->engine->model.answers.count;
  Blame blame = {0};
  while ((blame.minimal = shorten(&search, &enough)) && enough > 0)
    ARRAY_PUSH(&operation->scratch, &search.needed, (uint32_t)--enough);
  for (uint32_t at = 0; at < enough; at++)
    ARRAY_PUSH(arena, &blame.answers, at);
  for (size_t at = search.needed.count; at--;)
    ARRAY_PUSH(arena, &blame.answers, search.needed.items[at]);
  return blame;
}

Blame engine_blame_use(Arena *arena, const Engine *engine, const Use *uses, size_t count) {
  Operation operation = operation_start(engine, ACTIVITY_EXPLAINING, 0);
  Space whole = space_whole(&operation.scratch, &engine->model.machine, &operation.budget);
  Space base = {0};
  Existence existence =
      space_narrow_to_uses(&operation.scratch, &whole, uses, count, true, &operation.budget, &base);
  // With the budget spent, the search ends at once and blames every answer.
  Blame blame =
      existence == EXISTENCE_NONE
          ? (Blame){.minimal = true}
          : blame_answers(arena, &operation, existence == EXISTENCE_SOME ? &base : &whole);
  operation_end(&operation);
  return blame;
}

Blame engine_blame_conflict(Arena *arena, const Engine *engine) {
  Operation operation = operation_start(engine, ACTIVITY_EXPLAINING, 0);
  Space whole = space_whole(&operation.scratch, &engine->model.machine, &operation.budget);
  Blame blame = blame_answers(arena, &operation, &whole);
  operation_end(&operation);
  return blame;
}
