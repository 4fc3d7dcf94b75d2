#include "analysis/drafting/mutate.h"

#include "analysis/editing/layout.h"
#include "analysis/fixes/amend.h"
#include "base/key_map.h"
#include "base/share.h"
#include "model/generate.h"
#include "syntax/print.h"

typedef struct {
  const Source *source;
  NamedModel widened;
  const uint32_t *anchors;
  Buffer *additions; // For each line of the source, the lines to add after it.
  Arena *arena;
} Mutator;

static const char *fault_comment(Transition original, Transition fault) {
  if (fault.target == original.target)
    return " # output fault";
  return fault.output == original.output ? " # transfer fault" : " # output and transfer fault";
}

static void add_line(const Mutator *mutator, Buffer *lines, const NamedModel *named,
                     uint32_t transition, const char *comment) {
  lines->arena = mutator->arena;
  if (lines->bytes.count)
    buffer_add_string(lines, mutator->source->tree.line_end);
  print_transition(lines, named, transition);
  buffer_add_string(lines, comment);
}

static void add_faults(const Mutator *mutator, uint32_t pair) {
  const Source *source = mutator->source;
  const Machine *machine = &source->named.model.machine;
  const Machine *widened = &mutator->widened.model.machine;
  uint32_t mention = source->spec.alternatives.items[machine->first[pair + 1] - 1].first_mention;
  Buffer *lines =
      &mutator->additions[mention == NONE ? mutator->anchors[pair / machine->input_count]
                                          : source->spec.mentions.items[mention].line];
  if (mention == NONE) // A pair implies its transition only while it has no line.
    add_line(mutator, lines, &source->named, machine->first[pair], "");
  Arena scratch = {0};
  KeyMap originals = {.arena = &scratch};
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++)
    key_map_add(&originals,
                key_of(machine->transitions[at].output, machine->transitions[at].target), at);
  for (uint32_t at = widened->first[pair]; at < widened->first[pair + 1]; at++) {
    Transition fault = widened->transitions[at];
    if (key_map_find(&originals, key_of(fault.output, fault.target)) == NONE)
      add_line(mutator, lines, &mutator->widened, at,
               fault_comment(machine->transitions[machine->first[pair]], fault));
  }
  arena_release(&scratch);
}

static Text text_with_additions(const Mutator *mutator) {
  const Tree *tree = &mutator->source->tree;
  Amendment amendment = {.arena = mutator->arena, .source = mutator->source};
  for (size_t line = 0; line < tree->lines.count; line++)
    if (mutator->additions[line].bytes.count)
      amend_add_after(&amendment, &tree->lines.items[line], buffer_text(&mutator->additions[line]));
  Edits edits = amend_finish(&amendment);
  Text text = edits_apply(mutator->arena, tree->text, &edits);
  bool was_laid_out = text_equal(layout_text(mutator->arena, tree->text), tree->text);
  return was_laid_out ? layout_text(mutator->arena, text) : text;
}

const char *mutate_source(Arena *arena, const Source *source, Mutation mutation, Random *random,
                          Mutant *mutant) {
  const Machine *machine = &source->named.model.machine;
  Widening widening = {.degree = mutation.degree,
                       .output_count = (uint32_t)named_outputs(arena, &source->named).count,
                       .changes_output = mutation.faults != FAULTS_TRANSFER,
                       .changes_target = mutation.faults != FAULTS_OUTPUT,
                       .pairs = mutation.pairs};
  if (machine_widened_size(machine, &widening) > MACHINE_MOST_TRANSITIONS)
    return arena_format(arena, "the result would pass the limit of %d transitions",
                        MACHINE_MOST_TRANSITIONS);
  Machine widened = machine_widen(arena, machine, &widening, random);
  Mutator mutator = {.source = source,
                     .widened = {{.machine = widened}, source->named.names},
                     .anchors = amend_anchors(arena, source),
                     .additions = ARENA_NEW(arena, Buffer, source->tree.lines.count),
                     .arena = arena};
  *mutant = (Mutant){.added = widened.transition_count - machine->transition_count};
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++)
    if (machine_degree(&widened, pair) > machine_degree(machine, pair)) {
      add_faults(&mutator, pair);
      mutant->widened_pairs++;
    }
  mutant->text = text_with_additions(&mutator);
  return NULL;
}

const bool *mutate_draw_pairs(Arena *arena, const Machine *machine, const bool *states,
                              const bool *inputs, uint32_t share, Random *random) {
  Indices eligible = {0};
  for (uint32_t pair = 0; pair < machine_start_pair(machine); pair++)
    if (states[pair / machine->input_count] && inputs[pair % machine->input_count])
      ARRAY_PUSH(arena, &eligible, pair);
  random_shuffle(random, eligible.items, (uint32_t)eligible.count);
  bool *drawn = ARENA_NEW(arena, bool, machine->pair_count);
  for (size_t at = 0; at < share_of(share, eligible.count); at++)
    drawn[eligible.items[at]] = true;
  return drawn;
}
