#include "analysis/drafting/random_model.h"

#include <inttypes.h>

#include "analysis/editing/layout.h"
#include "model/generate.h"
#include "syntax/print.h"

static Names numbered_names(Arena *arena, char letter, uint32_t count) {
  Names names = {0};
  for (uint32_t number = 0; number < count; number++)
    names_add(arena, &names, text_of(arena_format(arena, "%c%" PRIu32, letter, number)));
  return names;
}

static Vocabulary make_names(Arena *arena, RandomModelSize size) {
  Vocabulary names = {.states = numbered_names(arena, 's', size.states),
                      .inputs = numbered_names(arena, 'i', size.inputs),
                      .outputs = numbered_names(arena, 'o', size.outputs),
                      .own_output_count = size.outputs};
  names.silent = names_add(arena, &names.outputs, text_of(SILENT_NAME));
  return names;
}

static const bool *draw_pairs(Arena *arena, RandomModelSize size, Random *random) {
  bool *drawn = ARENA_NEW(arena, bool, size.pairs + 1);
  uint64_t wanted = size.uncertain_pairs;
  for (uint32_t pair = 0; pair < size.pairs; pair++) {
    drawn[pair] = random_below(random, (uint32_t)size.pairs - pair) < wanted;
    wanted -= drawn[pair];
  }
  return drawn;
}

RandomModel random_model(Arena *arena, RandomModelSize size, Random *random) {
  Vocabulary names = make_names(arena, size);
  Machine truth = machine_random(arena, size.states, size.inputs, size.outputs, random);
  Widening widening = {.degree = size.degree,
                       .output_count = size.outputs,
                       .changes_output = true,
                       .changes_target = true,
                       .pairs = draw_pairs(arena, size, random)};
  NamedModel uncertain = {{.machine = machine_widen(arena, &truth, &widening, random)}, names};
  Buffer text = {.arena = arena};
  print_model(&text, &uncertain);
  return (RandomModel){{{.machine = truth}, names}, layout_text(arena, buffer_text(&text))};
}
