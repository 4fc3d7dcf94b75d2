#include "model/selector.h"

#include <string.h>

uint32_t selectors_fork(SelectorBuilder *builder, uint32_t choice, const uint32_t *exits) {
  uint32_t degree = choice_degree(builder->choices, choice);
  uint32_t alike = 1;
  while (alike < degree && exits[alike] == exits[0])
    alike++;
  if (alike == degree)
    return exits[0];
  Indices spelled = {ARENA_NEW(&builder->draft_arena, uint32_t, (size_t)degree + 1), degree + 1, 0};
  spelled.items[0] = choice;
  memcpy(spelled.items + 1, exits, degree * sizeof *exits);
  return names_add(&builder->draft_arena, &builder->drafts, text_of_indices(&spelled));
}

// The drafts in reverse, so that every exit leads forwards. Forks are numbered from the root.
static Indices spell_drafts(SelectorBuilder *builder, uint32_t root) {
  Indices spelled = {0};
  for (uint32_t at = root + 1; at--;) {
    Text draft = builder->drafts.texts.items[at];
    size_t start = spelled.count;
    size_t length = draft.length / sizeof *spelled.items;
    ARRAY_RESERVE(&builder->draft_arena, &spelled, length);
    memcpy(spelled.items + start, draft.bytes, draft.length);
    spelled.count += length;
    for (size_t exit = start + 1; exit < spelled.count; exit++)
      if (spelled.items[exit] < EXIT_LEAF)
        spelled.items[exit] = root - spelled.items[exit];
  }
  return spelled;
}

static Indices spell_leaf(SelectorBuilder *builder, uint32_t leaf, uint32_t choice) {
  Indices spelled = {0};
  ARRAY_PUSH(&builder->draft_arena, &spelled, choice);
  for (uint32_t rank = 0; rank < choice_degree(builder->choices, choice); rank++)
    ARRAY_PUSH(&builder->draft_arena, &spelled, leaf);
  return spelled;
}

static Selector store(SelectorBuilder *builder, const Indices *spelled) {
  uint32_t first = (uint32_t)builder->forks.count;
  for (size_t at = 0; at < spelled->count;) {
    uint32_t choice = spelled->items[at++];
    ARRAY_PUSH(builder->arena, &builder->forks, (Fork){choice, (uint32_t)builder->exits.count});
    for (size_t end = at + choice_degree(builder->choices, choice); at < end; at++) {
      uint32_t exit = spelled->items[at];
      ARRAY_PUSH(builder->arena, &builder->exits, exit < EXIT_LEAF ? first + exit : exit);
    }
  }
  return (Selector){first, (uint32_t)builder->forks.count};
}

Selector selectors_finish(SelectorBuilder *builder, uint32_t root, uint32_t idle_choice) {
  Indices spelled =
      root < EXIT_LEAF ? spell_drafts(builder, root) : spell_leaf(builder, root, idle_choice);
  uint32_t number = names_add(&builder->shared_arena, &builder->shared, text_of_indices(&spelled));
  if (number == builder->shared_selectors.count) {
    Selector stored = store(builder, &spelled);
    ARRAY_PUSH(&builder->shared_arena, &builder->shared_selectors, stored);
  }
  arena_release(&builder->draft_arena);
  builder->drafts = (Names){0};
  return builder->shared_selectors.items[number];
}

Selector selectors_by_rank(SelectorBuilder *builder, uint32_t choice) {
  uint32_t degree = choice_degree(builder->choices, choice);
  if (degree > builder->counting_length) {
    builder->counting_start = (uint32_t)builder->exits.count;
    builder->counting_length = degree;
    for (uint32_t rank = 0; rank < degree; rank++)
      ARRAY_PUSH(builder->arena, &builder->exits, EXIT_LEAF + rank);
  }
  ARRAY_PUSH(builder->arena, &builder->forks, (Fork){choice, builder->counting_start});
  uint32_t end = (uint32_t)builder->forks.count;
  return (Selector){end - 1, end};
}

void selectors_close(SelectorBuilder *builder) {
  builder->choices->forks = builder->forks.items;
  builder->choices->exits = builder->exits.items;
  arena_release(&builder->shared_arena);
  arena_release(&builder->draft_arena);
}
