#include "engine/blame.h"

#include "engine/find.h"

typedef struct {
  Call *call;
  const Space *base;
  Indices needed; // Answers known to belong to the set, in descending order.
} Inquiry;

// Whether the needed answers and the first `count` of the others leave a candidate.
static Outcome try_answers(Inquiry *inquiry, size_t count) {
  Call *call = inquiry->call;
  const Answer *all = call->engine->model.answers.items;
  Arena scratch = {0};
  Answer *answers = ARENA_NEW(&scratch, Answer, inquiry->needed.count + count);
  for (size_t at = 0; at < count + inquiry->needed.count; at++)
    answers[at] = all[at < count ? at : inquiry->needed.items[at - count]];
  uint32_t *chosen = NULL;
  Outcome outcome =
      find_candidate_afresh(&scratch, inquiry->base, answers, inquiry->needed.count + count,
                            &call->random, &call->budget, &chosen);
  arena_release(&scratch);
  return outcome;
}

// Lowers `enough`, a number of first answers that leaves no candidate, as far as it goes.
static bool shorten(Inquiry *inquiry, size_t *enough) {
  // The first try is without any, which ends most inquiries.
  for (size_t least = 0, middle = 0; least < *enough; middle = least + (*enough - least) / 2) {
    Outcome outcome = try_answers(inquiry, middle);
    if (outcome == UNKNOWN)
      return false;
    if (outcome == IMPOSSIBLE)
      *enough = middle;
    else
      least = middle + 1;
  }
  return true;
}

// The last answer of the shortest sufficient run is needed. The rest of the set lies before it.
Blame blame_answers(Arena *arena, Call *call, const Space *base) {
  Inquiry inquiry = {.call = call, .base = base};
  size_t enough = call->engine->model.answers.count;
  Blame blame = {0};
  while ((blame.minimal = shorten(&inquiry, &enough)) && enough > 0)
    ARRAY_PUSH(&call->scratch, &inquiry.needed, (uint32_t)--enough);
  for (uint32_t at = 0; at < enough; at++)
    ARRAY_PUSH(arena, &blame.answers, at);
  for (size_t at = inquiry.needed.count; at--;)
    ARRAY_PUSH(arena, &blame.answers, inquiry.needed.items[at]);
  return blame;
}

Blame engine_blame_use(Arena *arena, const Engine *engine, const Use *uses, size_t count) {
  Call call = call_start(engine, ACTIVITY_EXPLAINING, 0);
  Space whole = space_whole(&call.scratch, &engine->model.machine, &call.budget);
  Space base = {0};
  Outcome outcome =
      space_narrow_to_uses(&call.scratch, &whole, uses, count, true, &call.budget, &base);
  // With the budget spent, the inquiry ends at once and blames every answer.
  Blame blame = outcome == IMPOSSIBLE
                    ? (Blame){.minimal = true}
                    : blame_answers(arena, &call, outcome == POSSIBLE ? &base : &whole);
  call_end(&call);
  return blame;
}

Blame engine_blame_conflict(Arena *arena, const Engine *engine) {
  Call call = call_start(engine, ACTIVITY_EXPLAINING, 0);
  Space whole = space_whole(&call.scratch, &engine->model.machine, &call.budget);
  Blame blame = blame_answers(arena, &call, &whole);
  call_end(&call);
  return blame;
}
