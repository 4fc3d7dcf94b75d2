#include "analysis/fixes/repair/suspects.h"

enum { MOST_ANSWERS = 4, MOST_PARTS = 16, MOST_LEAD = 32, MOST_SUSPECTS = 256 };

// The same model with the last answer cut short in every part.
static Model with_prefix(Arena *arena, const Model *model, size_t length) {
  Model cut = *model;
  cut.answers.items = ARENA_COPY(arena, model->answers.items, model->answers.count);
  for (Answer *part = &cut.answers.items[cut.answers.count - 1]; part;) {
    part->test.length = length < part->test.length ? length : part->test.length;
    Answer *next = part->also ? ARENA_COPY(arena, part->also, 1) : NULL;
    part->also = next;
    part = next;
  }
  cut.answers.count -= length == 0;
  return cut;
}

uint32_t suspects_failing_step(const Model *model, Effort effort) {
  const Answer *last = &model->answers.items[model->answers.count - 1];
  if (last->kind != ANSWER_EXPECT)
    return NONE;
  size_t fitting = 0;
  for (size_t failing = last->test.length; fitting + 1 < failing;) {
    Arena scratch = {0};
    size_t length = (fitting + failing) / 2;
    Model cut = with_prefix(&scratch, model, length);
    Existence existence = engine_existence(engine_open(&scratch, &cut, effort));
    arena_release(&scratch);
    if (existence == EXISTENCE_UNDECIDED)
      return NONE;
    *(existence == EXISTENCE_SOME ? &fitting : &failing) = length;
  }
  return (uint32_t)fitting;
}

typedef struct {
  Arena *arena;
  const Source *source;
  Names seen;
  Suspects by_lead[MOST_LEAD];
} SuspectFinder;

static void add_step(SuspectFinder *finder, const Indices *taken, uint32_t wanted, uint32_t lead) {
  const SourceMap *map = &finder->source->map;
  const Machine *machine = &finder->source->named.model.machine;
  for (size_t at = 0; at < taken->count && finder->by_lead[lead].count < MOST_SUSPECTS; at++) {
    uint32_t pair = machine->transitions[taken->items[at]].pair;
    Suspect suspect = {map_state(map, pair / machine->input_count),
                       map->input_of[pair % machine->input_count],
                       map->alternative_of[taken->items[at]], wanted, lead};
    uint32_t known = names_count(&finder->seen);
    if (suspect.alternative != NONE &&
        names_add(finder->arena, &finder->seen, (Text){(const char *)&suspect, sizeof suspect}) ==
            known)
      ARRAY_PUSH(finder->arena, &finder->by_lead[lead], suspect);
  }
}

// Follows the model's last answer, with the candidates that fit the others and its own early steps.
static void follow_last(SuspectFinder *finder, const Model *model, Effort effort) {
  const Answer *part = &model->answers.items[model->answers.count - 1];
  bool expects = part->kind == ANSWER_EXPECT;
  size_t failing = expects ? suspects_failing_step(model, effort) : part->test.length - 1;
  if (part->test.length == 0 || failing == NONE)
    return;
  Arena scratch = {0};
  Model fitting = with_prefix(&scratch, model, expects ? failing : 0);
  const Engine *engine = engine_open(&scratch, &fitting, effort);
  for (size_t parts = 0; part && parts < MOST_PARTS; part = part->also, parts++) {
    Paths paths = engine_paths(&scratch, engine, test_prefix(part->test, failing + 1));
    for (uint32_t lead = 0; paths.taken && lead <= failing && lead < MOST_LEAD; lead++)
      add_step(finder, &paths.taken[failing + 1 - lead],
               expects ? part->outputs[failing - lead] : ANY_OUTPUT, lead);
  }
  arena_release(&scratch);
}

Suspects suspects_find(Arena *arena, const Source *source, const Indices *blamed, Effort effort) {
  SuspectFinder finder = {.arena = arena, .source = source};
  const Model *whole = &source->named.model;
  Model model = {.machine = whole->machine};
  for (size_t at = 0; at < blamed->count; at++)
    ARRAY_PUSH(arena, &model.answers, whole->answers.items[blamed->items[at]]);
  // The latest answers come last in turn.
  for (size_t turn = 0; turn < blamed->count && turn < MOST_ANSWERS; turn++) {
    Answer *last = &model.answers.items[blamed->count - 1];
    Answer other = *(last - turn);
    *(last - turn) = *last;
    *last = other;
    follow_last(&finder, &model, effort);
  }
  Suspects all = {0};
  for (size_t lead = 0; lead < MOST_LEAD; lead++)
    for (size_t at = 0; at < finder.by_lead[lead].count && all.count < MOST_SUSPECTS; at++)
      ARRAY_PUSH(arena, &all, finder.by_lead[lead].items[at]);
  return all;
}
